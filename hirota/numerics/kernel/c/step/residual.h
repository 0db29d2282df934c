/* The right side of the system for the correction: old + k F - (I - k M(W)) guess.
 *
 * Differences of neighbours come first, since they are nearly exact. Multiplying by the matrix's
 * entries would lose a factor s of accuracy. The compiler makes vector code of these loops.
 */
#pragma once
#include "../lanes.h"

/* The real parts, or the imaginary parts, of v[-2] .. v[2]. */
typedef struct {
    double far_left, left, middle, right, far_right;
} Stencil;

INLINE double second_difference(double left, double middle, double right) {
    return (right - middle) - (middle - left);
}

/* old - v, plus the terms of k M(W) v with real coefficients: those of sigma and alpha. */
INLINE double real_terms(Step p, Stencil v, const double *W, double old) {
    const double third = second_difference(v.middle, v.right, v.far_right)
                         - second_difference(v.far_left, v.left, v.middle);
    const double transport = W[1] * (v.far_right - v.middle) + W[-1] * (v.middle - v.far_left);
    return old - v.middle - p.s * third - p.q * transport;
}

/* The terms that i multiplies: those of rho and delta. */
INLINE double imaginary_terms(Step p, Stencil v, const double *W) {
    return p.a * second_difference(v.left, v.middle, v.right) + p.d * W[0] * v.middle;
}

/* old - (I - k M(W)) v, at the point of v[0] and W[0]. */
INLINE Complex residual_at(Step p, const Complex *v, const double *W, Complex old) {
    const Stencil re = {v[-2].re, v[-1].re, v[0].re, v[1].re, v[2].re};
    const Stencil im = {v[-2].im, v[-1].im, v[0].im, v[1].im, v[2].im};
    return (Complex){real_terms(p, re, W, old.re) - imaginary_terms(p, im, W),
                     real_terms(p, im, W, old.im) + imaginary_terms(p, re, W)};
}

/* Set r to the residual at every point. */
INLINE void residual(Step p, const double *restrict W, Complex *restrict r) {
    const ptrdiff_t J = p.points;
    for (ptrdiff_t j = 2; j < J - 2; j++) r[j] = residual_at(p, p.guess + j, W + j, p.old[j]);

    Complex seam[8]; /* the last four points, and then the first four */
    for (int i = 0; i < 4; i++) {
        seam[i] = p.guess[J - 4 + i];
        seam[4 + i] = p.guess[i];
    }
    for (int i = -2; i < 2; i++) {
        const ptrdiff_t j = i < 0 ? J + i : i;
        r[j] = residual_at(p, seam + 4 + i, W + j, p.old[j]);
    }

    if (!p.forcing) return;
    for (ptrdiff_t j = 0; j < J; j++) {
        r[j].re += p.k * p.forcing[j].re;
        r[j].im += p.k * p.forcing[j].im;
    }
}
