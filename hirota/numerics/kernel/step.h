/* One linear step: solve (I - k M(W)) v = old + k F, and return new = 2 v - old.
 *
 * Row j of the cyclic matrix, with e_j = s + q W_j, is
 *
 *     -e_{j-1},   2s - ia,   1 + q (W_{j-1} - W_{j+1}) + i (2a - d W_j),   -2s - ia,   e_{j+1}.
 */
#ifndef STEP_H
#define STEP_H

#include <stddef.h>

typedef struct { double re, im; } Complex;

typedef struct {
    ptrdiff_t points;
    double k;
    double a, s, q, d;      /* k rho / h^2,  k sigma / 2h^3,  3 k alpha / 4h,  k delta */
    const Complex *old;
    const Complex *frozen;  /* W = |frozen|^2, or NULL */
    const Complex *guess;   /* for v: only the correction v - guess is solved for */
    const Complex *forcing; /* or NULL */
    Complex *new;
    double *work;           /* WORK_DOUBLES(points) of them */
    const double *weight;   /* W itself, if frozen is NULL */
} Step;

/* Per point: 10 for the factors, 2 for the residual, 1 for W. The rest is for alignment and ends. */
#define WORK_DOUBLES(points) (13 * (points) + 32)

/* Each returns 0, with `new` unset, if the step needs pivoting. */
int step_baseline(const Step *step);
#ifdef __x86_64__
int step_avx2(const Step *step);
int step_avx512(const Step *step);
#endif

#endif
