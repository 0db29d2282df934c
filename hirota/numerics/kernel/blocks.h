/* Complex numbers, 2-vectors and 2x2 matrices, LANES of each at a time. */
#define INLINE static inline TARGET __attribute__((always_inline))

typedef double Real __attribute__((vector_size(8 * LANES), may_alias));
typedef struct { Real re, im; } Number;
typedef struct { Number top, bottom; } Pair;
typedef struct { Pair left, right; } Block; /* by columns */

INLINE Real all(double x) { return (Real){0} + x; }
INLINE Real norm2(Number x) { return x.re * x.re + x.im * x.im; }
INLINE Number scaled(Real c, Number x) { return (Number){c * x.re, c * x.im}; }

INLINE Number times(Number x, Number y) {
    return (Number){x.re * y.re - x.im * y.im, x.re * y.im + x.im * y.re};
}

/* z + x y */
INLINE Number plus(Number z, Number x, Number y) {
    return (Number){z.re + x.re * y.re - x.im * y.im, z.im + x.re * y.im + x.im * y.re};
}

/* A x */
INLINE Pair apply(Block A, Pair x) {
    return (Pair){plus(times(A.left.top, x.top), A.right.top, x.bottom),
                  plus(times(A.left.bottom, x.top), A.right.bottom, x.bottom)};
}

/* z + A x */
INLINE Pair add_apply(Pair z, Block A, Pair x) {
    return (Pair){plus(plus(z.top, A.left.top, x.top), A.right.top, x.bottom),
                  plus(plus(z.bottom, A.left.bottom, x.top), A.right.bottom, x.bottom)};
}

INLINE Block product(Block A, Block B) { return (Block){apply(A, B.left), apply(A, B.right)}; }

/* -A^{-1} */
INLINE Block minus_inverse(Block A) {
    Number det = plus(times(A.left.top, A.right.bottom), scaled(all(-1), A.right.top), A.left.bottom);
    Number over = scaled(1 / norm2(det), (Number){det.re, -det.im}), minus = scaled(all(-1), over);
    return (Block){{times(minus, A.right.bottom), times(over, A.left.bottom)},
                   {times(over, A.right.top), times(minus, A.left.top)}};
}

/* What joins a pair of points to the next: U = [e0 0; p e1] above the diagonal, L = -U^H below. */
typedef struct { Real e0, e1; Number p; } Link;

/* A U */
INLINE Block times_upper(Block A, Link u) {
    return (Block){{plus(scaled(u.e0, A.left.top), u.p, A.right.top),
                    plus(scaled(u.e0, A.left.bottom), u.p, A.right.bottom)},
                   {scaled(u.e1, A.right.top), scaled(u.e1, A.right.bottom)}};
}

/* L x */
INLINE Pair lower_apply(Link u, Pair x) {
    return (Pair){plus(scaled(-u.e0, x.top), (Number){-u.p.re, u.p.im}, x.bottom),
                  scaled(-u.e1, x.bottom)};
}

/* L A */
INLINE Block lower_times(Link u, Block A) {
    return (Block){lower_apply(u, A.left), lower_apply(u, A.right)};
}
