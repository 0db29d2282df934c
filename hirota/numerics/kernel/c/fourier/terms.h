/* The Fourier methods' arithmetic between transforms. kernel.h says what each routine computes.
 * A function ending in _at does n points from j on. */
#pragma once
#include "passes.h"

INLINE Real products_at(int count, const Complex *const *v, ptrdiff_t j, ptrdiff_t n) {
    Real by_real_parts = {0};
    Real by_imaginary_parts = {0};
    for (int k = 0; k < count; k += 2) {
        const Real a = load_packed(v[k] + j, n);
        const Real b = load_packed(v[k + 1] + j, n);
        by_real_parts += real_parts(a) * b;
        by_imaginary_parts += imaginary_parts(a) * b;
    }
    return by_real_parts + quarter_turn(by_imaginary_parts, anticlockwise());
}

static TARGET void products(ptrdiff_t J, int count, const Complex *const *v, Complex *out) {
    IN_GROUPS(PACKED, 0, J, store_packed(out + j, n, products_at(count, v, j, n)));
}

/* Set out to a b. */
INLINE void one_product(ptrdiff_t J, const Complex *a, const Complex *b, Complex *out) {
    const Complex *const factors[2] = {a, b};
    IN_GROUPS(PACKED, 0, J, store_packed(out + j, n, products_at(2, factors, j, n)));
}

static TARGET void multiply(const Plan *plan, const Complex *symbol, const Complex *x,
                            Complex *out) {
    transform(plan, x, 0, plan->level);
    one_product(plan->points, symbol, plan->level, plan->level);
    transform(plan, plan->level, 1, out);
}

/* |u|^2 S u + forcing. If S has a symbol, `linear` holds S u. */
INLINE Real cubic_at(Cubic term, const Complex *u, const Complex *linear, ptrdiff_t j, ptrdiff_t n) {
    const Real value = load_packed(u + j, n);
    const Real factor = term.symbol ? load_packed(linear + j, n)
                                    : quarter_turn(value, term.delta * anticlockwise());
    const Real product = squared_sizes(value) * factor;
    if (!term.forcing) return product;
    return product + load_packed(term.forcing + j, n);
}

static TARGET void cubic(const Plan *plan, const Cubic *given) {
    const Cubic term = *given; /* A copy, which no store to an array can change. */
    const ptrdiff_t J = plan->points;
    Complex *u = term.level ? term.level : plan->level;
    Complex *work = plan->spare[1]; /* A transform reads it before it overwrites it. */
    transform(plan, term.hat, 1, u);
    if (term.symbol) {
        one_product(J, term.symbol, term.hat, work);
        transform(plan, work, 1, term.out);
    }
    IN_GROUPS(PACKED, 0, J, store_packed(work + j, n, cubic_at(term, u, term.out, j, n)));
    transform(plan, work, 0, term.out);
}
