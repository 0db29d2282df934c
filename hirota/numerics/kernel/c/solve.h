/* The linear step.
 *
 * The ring of points is cut into LANES equal segments, one to a vector lane. The first pair of
 * points in each is kept, as are the points left over at the end. One sweep eliminates all the
 * others, a pair at a time: single pivots would be near 1 among entries near s, while a pair's
 * 2x2 pivot is as large as they are. The kept points, fewer than 4 LANES, form a dense system.
 */

/* The Hermitian part of the matrix is its diagonal's real part. While that is positive, no pivot
 * can vanish; this margin bounds the inverse of each by 4. */
#define LEAST_DIAGONAL 0.25
/* A segment near resonance makes the multipliers large, and round-off with them. */
#define MOST_GROWTH 100.0

/* An eliminated pair is  own + by_next (the next pair) + by_first (the segment's first pair). */
typedef struct { Pair own; Block by_next, by_first; } Factor;

/* What the sweep adds to the equations of each segment's first pair and of the pair after its end. */
typedef struct { Block first_first, first_end, end_first, end_end; Pair first, end; } Schur;

/* Set W[-1 .. J], and say whether elimination without pivoting is safe. */
INLINE int weights(const Step *p, double *restrict W) {
    const ptrdiff_t J = p->points;
    const Complex *restrict z = p->frozen;
    if (!z) memcpy(W, p->weight, J * sizeof *W);
    else for (ptrdiff_t j = 0; j < J; j++) W[j] = z[j].re * z[j].re + z[j].im * z[j].im;
    W[-1] = W[J - 1], W[J] = W[0];
    int64_t safe = 0;
    for (ptrdiff_t j = 0; j < J; j++) safe += p->q * (W[j - 1] - W[j + 1]) >= LEAST_DIAGONAL - 1;
    return safe == J;
}

/* old - (I - k M) v at v[0]. Differences of neighbours come first, since they are nearly exact:
 * multiplying by the matrix's entries would lose a factor s of accuracy. */
INLINE Complex residual_at(Step p, const Complex *v, const double *W, Complex old) {
#define SECOND(c, j) ((v[j + 1].c - v[j].c) - (v[j].c - v[j - 1].c))
#define PLAIN(c) (old.c - v[0].c - p.s * (SECOND(c, 1) - SECOND(c, -1)) \
                  - p.q * (W[1] * (v[2].c - v[0].c) + W[-1] * (v[0].c - v[-2].c)))
#define TURNED(c) (p.a * SECOND(c, 0) + p.d * W[0] * v[0].c)
    return (Complex){PLAIN(re) - TURNED(im), PLAIN(im) + TURNED(re)};
}

INLINE void residual(Step p, const double *restrict W, Complex *restrict r) {
    const ptrdiff_t J = p.points;
    for (ptrdiff_t j = 2; j < J - 2; j++) r[j] = residual_at(p, p.guess + j, W + j, p.old[j]);
    Complex seam[8];
    for (int i = 0; i < 4; i++) seam[i] = p.guess[J - 4 + i], seam[4 + i] = p.guess[i];
    for (int i = -2; i < 2; i++) {
        ptrdiff_t j = i < 0 ? J + i : i;
        r[j] = residual_at(p, seam + 4 + i, W + j, p.old[j]);
    }
    if (p.forcing)
        for (ptrdiff_t j = 0; j < J; j++)
            r[j].re += p.k * p.forcing[j].re, r[j].im += p.k * p.forcing[j].im;
}

/* x[0] of every segment */
INLINE Real across(const double *x, ptrdiff_t stride) {
    Real lanes = {0};
    for (int l = 0; l < LANES; l++) lanes[l] = x[l * stride];
    return lanes;
}

INLINE Number numbers_across(const Complex *x, ptrdiff_t stride) {
    return (Number){across(&x->re, 2 * stride), across(&x->im, 2 * stride)};
}

INLINE Complex lane(Number x, int l) { return (Complex){x.re[l], x.im[l]}; }
INLINE void increase(Number *x, Real re, Real im) { x->re += re, x->im += im; }

/* One column of a pair's value, which also goes into the equations of its two neighbours. Finishing
 * a column before the next one keeps more of the numbers in registers. */
INLINE Pair eliminated(Block N, Link link, Block first_end, Pair column, Pair *end, Pair *first) {
    const Pair value = apply(N, column);
    *end = lower_apply(link, value), *first = add_apply(*first, first_end, value);
    return value;
}

/* Eliminate points 2 .. length - 1 of every segment. Returns 0 if the multipliers grew too much. */
INLINE int sweep(Step p, ptrdiff_t length, const double *W, const Complex *r, Factor *factors,
                 Schur *schur) {
    const Block identity = {.left.top.re = all(1), .right.bottom.re = all(1)};
    Real W0 = across(W + 1, length), W1 = across(W + 2, length), growth = {0};
    Link link = {p.s + p.q * W0, p.s + p.q * W1, {all(-2 * p.s), all(-p.a)}};
    Schur S = {.first_end = times_upper(identity, link), .end_first = lower_times(link, identity)};
    for (ptrdiff_t j = 2; j < length; j += 2) {
        /* The pair's equations: D (pair) + U (next pair) + end_first (first pair) + b = 0. */
        Real W2 = across(W + j + 1, length), W3 = across(W + j + 2, length);
        Block D = S.end_end;
        increase(&D.left.top, 1 + p.q * (W0 - W2), 2 * p.a - p.d * W1);
        increase(&D.right.bottom, 1 + p.q * (W1 - W3), 2 * p.a - p.d * W2);
        increase(&D.right.top, link.p.re, link.p.im);
        increase(&D.left.bottom, -link.p.re, link.p.im);
        Number r0 = numbers_across(r + j, length), r1 = numbers_across(r + j + 1, length);
        Pair b = S.end;
        increase(&b.top, -r0.re, -r0.im);
        increase(&b.bottom, -r1.re, -r1.im);
        link.e0 = p.s + p.q * W2, link.e1 = p.s + p.q * W3;
        W0 = W2, W1 = W3;

        const Block N = minus_inverse(D);
        Factor *f = factors++;
        f->by_next = times_upper(N, link);
        S.end_end = lower_times(link, f->by_next);
        growth += norm2(f->by_next.left.top) + norm2(f->by_next.right.bottom);
        f->own = eliminated(N, link, S.first_end, b, &S.end, &S.first);
        f->by_first.left = eliminated(N, link, S.first_end, S.end_first.left, &S.end_first.left, &S.first_first.left);
        f->by_first.right = eliminated(N, link, S.first_end, S.end_first.right, &S.end_first.right, &S.first_first.right);
        S.first_end = product(S.first_end, f->by_next);
    }
    *schur = S;
    for (int l = 0; l < LANES; l++)
        if (!(growth[l] < MOST_GROWTH * MOST_GROWTH + 100 * length)) return 0;
    return 1;
}

INLINE void add_pair(Complex A[][MOST + 1], const int row[2], int column, Pair x, int l) {
    A[row[0]][column].re += x.top.re[l], A[row[0]][column].im += x.top.im[l];
    A[row[1]][column].re += x.bottom.re[l], A[row[1]][column].im += x.bottom.im[l];
}

INLINE void add_block(Complex A[][MOST + 1], const int row[2], const int column[2], Block B, int l) {
    add_pair(A, row, column[0], B.left, l);
    add_pair(A, row, column[1], B.right, l);
}

/* Replace r by the solution at the kept points. With length 0, all points are kept. */
INLINE int solve_kept(Step p, ptrdiff_t length, const double *W, Complex *r, const Schur *S) {
    ptrdiff_t at[MOST];
    int n = 0;
    for (; length && n < 2 * LANES; n++) at[n] = n / 2 * length + n % 2;
    for (ptrdiff_t j = LANES * length; j < p.points; j++) at[n++] = j;

    Complex A[MOST][MOST + 1], x[MOST];
    for (int i = 0; i < n; i++) {
        const double *w = W + at[i];
        const Complex row[5] = {
            {-p.s - p.q * w[-1], 0}, {2 * p.s, -p.a}, {1 + p.q * (w[-1] - w[1]), 2 * p.a - p.d * w[0]},
            {-2 * p.s, -p.a}, {p.s + p.q * w[1], 0}};
        memset(A[i], 0, n * sizeof(Complex));
        for (int o = -2; o <= 2; o++) {
            int wraps = (i + o >= n) - (i + o < 0), c = i + o - wraps * n;
            if (at[c] == at[i] + o - wraps * p.points) A[i][c] = row[o + 2];
        }
        A[i][n] = (Complex){-r[at[i]].re, -r[at[i]].im};
    }
    for (int l = 0; length && l < LANES; l++) {
        const int first[2] = {2 * l, 2 * l + 1}, end[2] = {(2 * l + 2) % n, (2 * l + 3) % n};
        add_block(A, first, first, S->first_first, l);
        add_block(A, first, end, S->first_end, l);
        add_block(A, end, first, S->end_first, l);
        add_block(A, end, end, S->end_end, l);
        add_pair(A, first, n, S->first, l);
        add_pair(A, end, n, S->end, l);
    }
    if (!solve_dense(n, A, x)) return 0;
    for (int i = 0; i < n; i++) r[at[i]] = (Complex){-x[i].re, -x[i].im};
    r[p.points] = r[0], r[p.points + 1] = r[1];
    return 1;
}

/* Fill in the eliminated points of w from the kept ones. */
INLINE void substitute(ptrdiff_t length, const Factor *factors, Complex *w) {
    const Pair first = {numbers_across(w, length), numbers_across(w + 1, length)};
    Pair x = {numbers_across(w + length, length), numbers_across(w + length + 1, length)};
    for (ptrdiff_t j = length - 2; j > 0; j -= 2) {
        const Factor *f = factors + j / 2 - 1;
        x = add_apply(add_apply(f->own, f->by_first, first), f->by_next, x);
        for (int l = 0; l < LANES; l++)
            w[l * length + j] = lane(x.top, l), w[l * length + j + 1] = lane(x.bottom, l);
    }
}

static TARGET int step(const Step *given) {
    const Step p = *given;
    const ptrdiff_t J = p.points, length = J < MOST ? 0 : J / (2 * LANES) * 2;
    double *work = aligned(p.work);
    Factor *factors = (Factor *)work;
    Complex *w = (Complex *)(work + 10 * J); /* the residual, and then the correction */
    double *W = work + 12 * J + 8;
    Schur schur = {0};

    if (!weights(&p, W)) return 0;
    residual(p, W, w);
    if (length && !sweep(p, length, W, w, factors, &schur)) return 0;
    if (!solve_kept(p, length, W, w, &schur)) return 0;
    if (length) substitute(length, factors, w);
    for (ptrdiff_t j = 0; j < J; j++)
        p.new[j] = (Complex){2 * (p.guess[j].re + w[j].re) - p.old[j].re,
                             2 * (p.guess[j].im + w[j].im) - p.old[j].im};
    return 1;
}
