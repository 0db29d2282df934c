/* Real and complex numbers, LANES at a time, and their way to and from memory. */
#define INLINE static inline TARGET __attribute__((always_inline))

typedef double Real __attribute__((vector_size(8 * LANES), may_alias));
typedef int64_t Mask __attribute__((vector_size(8 * LANES)));
typedef struct { Real re, im; } Number;

#if defined(__clang__) || __GNUC__ >= 12
#define PICK(a, b, f) __builtin_shufflevector(a, b, EACH(f))
#else
#define PICK(a, b, f) __builtin_shuffle(a, b, (Mask){EACH(f)})
#endif
#define EVEN(l) 2 * l
#define ODD(l) 2 * l + 1
#define LOW(l) l / 2 + l % 2 * LANES
#define HIGH(l) LOW(l) + LANES / 2

INLINE Real all(double x) { return x - (Real){0}; }
INLINE Number each(Complex x) { return (Number){all(x.re), all(x.im)}; }
INLINE Real norm2(Number x) { return x.re * x.re + x.im * x.im; }
INLINE Number scaled(Real c, Number x) { return (Number){c * x.re, c * x.im}; }
INLINE Number sum(Number x, Number y) { return (Number){x.re + y.re, x.im + y.im}; }
INLINE Number difference(Number x, Number y) { return (Number){x.re - y.re, x.im - y.im}; }

INLINE Number times(Number x, Number y) {
    return (Number){x.re * y.re - x.im * y.im, x.re * y.im + x.im * y.re};
}

/* z + x y */
INLINE Number plus(Number z, Number x, Number y) {
    return (Number){z.re + x.re * y.re - x.im * y.im, z.im + x.re * y.im + x.im * y.re};
}

/* These touch only the first n numbers at x. Lanes beyond them are read as zero. */
INLINE Real reals(const double *x, ptrdiff_t n) {
    Real whole, part = {0};
    if (n >= LANES) return memcpy(&whole, x, sizeof whole), whole;
    for (int l = 0; l < n; l++) part[l] = x[l];
    return part;
}

INLINE Number load(const Complex *x, ptrdiff_t n) {
    Real low = reals(&x->re, 2 * n), high = reals(&x->re + LANES, 2 * n - LANES);
    return (Number){PICK(low, high, EVEN), PICK(low, high, ODD)};
}

INLINE void store(Complex *x, ptrdiff_t n, Number v) {
    Real low = PICK(v.re, v.im, LOW), high = PICK(v.re, v.im, HIGH);
    if (n >= LANES) memcpy(x, &low, sizeof low), memcpy(x + LANES / 2, &high, sizeof high);
    else for (int l = 0; l < n; l++) x[l] = (Complex){v.re[l], v.im[l]};
}

INLINE void *aligned(double *work) { return (void *)(((uintptr_t)work + 63) & ~(uintptr_t)63); }

/* Run the statement on points j .. j + n - 1, for all from `start` to `end`. It is compiled twice,
 * so that only the last few points pay for the checks on n. */
#define OVER(start, end, ...) { \
    ptrdiff_t j = start; \
    for (const ptrdiff_t n = LANES; j + n <= (end); j += n) { __VA_ARGS__; } \
    for (const ptrdiff_t n = (end) - j; j < (end); j += n) { __VA_ARGS__; } }
