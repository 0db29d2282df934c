/* Real and complex numbers, LANES at a time, and their way to and from memory. */
#pragma once
#include <math.h>
#include <string.h>

#include "kernel.h"

#define INLINE static inline TARGET __attribute__((always_inline))
/* Before a short loop of fixed length, this lets its arrays live in registers. */
#define UNROLLED _Pragma("GCC unroll 16")

typedef double Real __attribute__((vector_size(8 * LANES), may_alias));
typedef int64_t Mask __attribute__((vector_size(8 * LANES))); /* the bits of a Real */
typedef struct {
    Real re, im;
} Number;

/* The vector whose lane l is lane f(l) of a and b laid end to end. */
#if defined(__clang__) || __GNUC__ >= 12
#define PICK(a, b, f) __builtin_shufflevector(a, b, EACH(f))
#else
#define PICK(a, b, f) __builtin_shuffle(a, b, (Mask){EACH(f)})
#endif
#define EVEN_LANES(l) (2 * l)
#define ODD_LANES(l) (2 * l + 1)
#define LOW_HALVES_IN_TURN(l) (l / 2 + l % 2 * LANES)
#define HIGH_HALVES_IN_TURN(l) (LOW_HALVES_IN_TURN(l) + LANES / 2)

/* x in every lane */
INLINE Real all(double x) { return x - (Real){0}; }

/* x in every lane */
INLINE Number each(Complex x) { return (Number){all(x.re), all(x.im)}; }

/* Lane l of x */
INLINE Complex lane(Number x, int l) { return (Complex){x.re[l], x.im[l]}; }

/* The larger of x and y in each lane, or y if either is not a number. */
INLINE Real larger(Real x, Real y) {
    const Mask x_wins = x > y;
    return (Real)((x_wins & (Mask)x) | (~x_wins & (Mask)y));
}

/* |x|^2 */
INLINE Real squared(Number x) { return x.re * x.re + x.im * x.im; }

/* c x, for a real c */
INLINE Number scaled(Real c, Number x) { return (Number){c * x.re, c * x.im}; }

/* x + y */
INLINE Number sum(Number x, Number y) { return (Number){x.re + y.re, x.im + y.im}; }

/* x - y */
INLINE Number difference(Number x, Number y) { return (Number){x.re - y.re, x.im - y.im}; }

/* x y */
INLINE Number times(Number x, Number y) {
    return (Number){x.re * y.re - x.im * y.im, x.re * y.im + x.im * y.re};
}

/* z + x y */
INLINE Number plus(Number z, Number x, Number y) {
    return (Number){z.re + x.re * y.re - x.im * y.im, z.im + x.re * y.im + x.im * y.re};
}

/* The first n doubles at x, with zero in any lanes beyond them. */
INLINE Real load_reals(const double *x, ptrdiff_t n) {
    if (n >= LANES) {
        Real whole;
        memcpy(&whole, x, sizeof whole);
        return whole;
    }
    Real part = {0};
    for (int l = 0; l < n; l++) part[l] = x[l];
    return part;
}

/* The first n numbers at x, with zero in any lanes beyond them. */
INLINE Number load(const Complex *x, ptrdiff_t n) {
    const Real low = load_reals(&x->re, 2 * n);
    const Real high = load_reals(&x->re + LANES, 2 * n - LANES);
    return (Number){PICK(low, high, EVEN_LANES), PICK(low, high, ODD_LANES)};
}

/* Write the first n lanes of v to x. */
INLINE void store(Complex *x, ptrdiff_t n, Number v) {
    if (n >= LANES) {
        const Real low = PICK(v.re, v.im, LOW_HALVES_IN_TURN);
        const Real high = PICK(v.re, v.im, HIGH_HALVES_IN_TURN);
        memcpy(x, &low, sizeof low);
        memcpy(x + LANES / 2, &high, sizeof high);
    } else {
        for (int l = 0; l < n; l++) x[l] = lane(v, l);
    }
}

/* Run the statement on the points j .. j + n - 1, for all from `start` to `end`, `width` at a time.
 * It is compiled twice, so that only the last few points pay for the checks on n. */
#define IN_GROUPS(width, start, end, ...)                                        \
    do {                                                                         \
        ptrdiff_t j = (start);                                                   \
        for (const ptrdiff_t n = (width); j + n <= (end); j += n) __VA_ARGS__;   \
        const ptrdiff_t n = (end) - j;                                           \
        if (n > 0) __VA_ARGS__;                                                  \
    } while (0)
