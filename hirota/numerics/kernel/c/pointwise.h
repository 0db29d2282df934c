/* Arithmetic over all the points in one pass, where NumPy would make one for each operation. */

INLINE Number apart(const Complex *a, const Complex *b, ptrdiff_t j, ptrdiff_t n) {
    return b ? difference(load(a + j, n), load(b + j, n)) : load(a + j, n);
}

static TARGET void sums(ptrdiff_t J, const Complex *a, const Complex *b, int gap, double out[4]) {
    Real largest = {0}, squares = {0}, jumps = {0}, fourths = {0};
    for (int wraps = 0; wraps < 2; wraps++)
        OVER(wraps * (J - gap), wraps ? J : J - gap,
            Number v = apart(a, b, j, n);
            Real size = norm2(v);
            Mask larger = size > largest;
            largest = (Real)((larger & (Mask)size) | (~larger & (Mask)largest));
            squares += size, fourths += size * size;
            jumps += norm2(difference(apart(a, b, j + gap - wraps * J, n), v)))
    out[0] = out[1] = out[2] = out[3] = 0;
    for (int l = 0; l < LANES; l++) {
        if (largest[l] > out[0]) out[0] = largest[l];
        out[1] += squares[l], out[2] += jumps[l], out[3] += fourths[l];
    }
    if (isnan(out[1])) out[0] = NAN; /* A comparison passes over it. */
}

static TARGET void fourth_difference(ptrdiff_t J, const Complex *const v[5], Complex *out) {
    OVER(0, J,
        Number far = sum(load(v[0] + j, n), load(v[4] + j, n)), near = sum(load(v[1] + j, n), load(v[3] + j, n));
        store(out + j, n, sum(difference(far, scaled(all(4), near)), scaled(all(6), load(v[2] + j, n)))))
}

static TARGET void quotient(const Quotient *q, Complex *out) {
    const ptrdiff_t J = q->points, cut = J - q->shift;
    for (int wraps = 0; wraps < 2; wraps++)
        OVER(wraps * cut, wraps ? J : cut,
            Number top = times(each(q->a[0]), load(q->top + j, n));
            Real bottom = all(q->b[0].re);
            for (int k = 1; k < q->tops; k++) top = plus(top, each(q->a[k]), load(q->top + k * J + j, n));
            for (int k = 0; k < q->bottoms; k++) bottom += q->b[k + 1].re * reals(q->bottom + k * J + j, n);
            store(out + (j + q->shift - wraps * J), n, scaled(1 / bottom, top)))
}

static TARGET void products(ptrdiff_t J, int count, const Complex *const *v, Complex *out) {
    OVER(0, J,
        Number total = {0};
        for (int k = 0; k < count; k += 2) total = plus(total, load(v[k] + j, n), load(v[k + 1] + j, n));
        store(out + j, n, total))
}
