/* The discrete Fourier transform of J = LANES M points, and the nonlinear term between transforms.
 *
 * With w = exp(-2 pi i / J), entry LANES k + l of the transform of x is entry k of the transform of
 * length M of  y_m = w^(ml) sum_r w^(Mrl) x_(m + Mr).  Lane l takes that one, by Stockham's passes.
 */

/* One pass of radix p, on `done` interleaved transforms of length M / done. */
INLINE void pass(int p, ptrdiff_t M, ptrdiff_t done, const Complex *roots, const Number *x, Number *y) {
    const ptrdiff_t part = M / p;
    for (ptrdiff_t start = 0; start < part; start += done)
        for (ptrdiff_t j = start; j < start + done; j++) {
            Number v[5];
            if (p % 2 == 0) v[0] = sum(x[j], x[j + M / 2]), v[1] = difference(x[j], x[j + M / 2]);
            if (p == 4) {
                Number a = x[j + part], b = x[j + 3 * part], turned = {a.im - b.im, b.re - a.re};
                v[2] = difference(v[0], sum(a, b)), v[3] = difference(v[1], turned);
                v[0] = sum(v[0], sum(a, b)), v[1] = sum(v[1], turned);
            }
            for (int k = 0; p % 2 && k < p; k++) {
                v[k] = x[j];
                for (int i = 1; i < p; i++) v[k] = plus(v[k], each(roots[i * k % p * part]), x[j + i * part]);
            }
            for (int k = 0; k < p; k++)
                y[j + (p - 1) * start + k * done] = k ? times(each(roots[start * k]), v[k]) : v[0];
        }
}

/* Exchanging real and imaginary parts before and after a transform inverts it, but for a factor J. */
INLINE Number swapped(int swap, Number x) { return swap ? (Number){x.im, x.re} : x; }

/* Transform x, or x swapped, into y. The array z is overwritten. */
static TARGET void stockham(const Plan *f, const Complex *x, int swap, Number *y, Number *z) {
    const ptrdiff_t J = f->points, M = J / LANES;
    const Complex *across = f->roots + J, *roots = across + LANES * LANES;
    int radix[64], passes = 0;
    for (ptrdiff_t left = M; left > 1; left /= radix[passes++])
        radix[passes] = left % 4 == 0 ? 4 : left % 2 == 0 ? 2 : left % 3 == 0 ? 3 : 5;
    Number *const buffer[2] = {y, z}, w[LANES / 2];
    for (int r = 0; r < LANES / 2; r++) w[r] = load(across + r * LANES, LANES);
    const Real sign = load(across + LANES / 2 * LANES, LANES).re;
    const double *re = &x->re + swap, *im = &x->re + !swap;
    for (ptrdiff_t m = 0; m < M; m++) {
        Number total;
        for (int r = 0; r < LANES / 2; r++) { /* The terms r and r + LANES / 2 differ by a sign. */
            const ptrdiff_t i = 2 * (m + M * r);
            Number pair = {re[i] + sign * re[i + J], im[i] + sign * im[i + J]};
            total = r ? plus(total, w[r], pair) : pair;
        }
        buffer[passes % 2][m] = times(total, load(f->roots + m * LANES, LANES));
    }
    for (ptrdiff_t done = 1, i = 0; i < passes; done *= radix[i++]) {
#define PASS(p) if (radix[i] == p) pass(p, M, done, roots, buffer[(passes - i) % 2], buffer[(passes - i - 1) % 2])
        PASS(4); PASS(2); PASS(3); PASS(5);
    }
}

static TARGET void transform(const Plan *f, const Complex *x, int inverse, Complex *out) {
    const ptrdiff_t M = f->points / LANES;
    const Real scale = all(inverse ? 1.0 / f->points : 1);
    Number *y = aligned(f->work);
    stockham(f, x, inverse, y, y + M);
    for (ptrdiff_t m = 0; m < M; m++) store(out + m * LANES, LANES, scaled(scale, swapped(inverse, y[m])));
}

static TARGET void nonlinear(const Plan *f, const Complex *hat, const Complex *symbol, double delta,
                             const Complex *forcing, Complex *level, Complex *out) {
    const ptrdiff_t M = f->points / LANES;
    const Real scale = all(1.0 / f->points);
    Number *y = aligned(f->work), *z = y + 2 * M;
    stockham(f, hat, 1, y, y + M);
    if (symbol) products(f->points, 2, (const Complex *[]){symbol, hat}, out), stockham(f, out, 1, z, y + M);
    for (ptrdiff_t m = 0, j = 0; m < M; m++, j += LANES) {
        Number u = scaled(scale, swapped(1, y[m]));
        Number linear = symbol ? scaled(scale, swapped(1, z[m])) : (Number){-delta * u.im, delta * u.re};
        Number term = scaled(norm2(u), linear);
        store(out + j, LANES, forcing ? sum(term, load(forcing + j, LANES)) : term);
        if (level) store(level + j, LANES, u);
    }
    transform(f, out, 0, out);
}
