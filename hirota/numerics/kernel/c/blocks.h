/* Complex 2-vectors and 2x2 matrices, LANES of each at a time. */
typedef struct { Number top, bottom; } Pair;
typedef struct { Pair left, right; } Block; /* by columns */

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
