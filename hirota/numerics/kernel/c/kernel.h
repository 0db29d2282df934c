/* What the kernel computes. It is compiled once for each vector width. */
#include <stddef.h>

typedef struct { double re, im; } Complex;

/* One linear step: solve (I - k M(W)) v = old + k F, and return new = 2 v - old.
 *
 * Row j of the cyclic matrix, with e_j = s + q W_j, is
 *
 *     -e_{j-1},   2s - ia,   1 + q (W_{j-1} - W_{j+1}) + i (2a - d W_j),   -2s - ia,   e_{j+1}.
 */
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

/* (a_0 top_0 + a_1 top_1 + ...) / (b_0 + b_1 bottom_0 + ...), moved `shift` points to the right. */
#define TERMS 10
typedef struct {
    ptrdiff_t points, shift, tops, bottoms;
    Complex a[TERMS], b[TERMS]; /* each b is real */
    const Complex *top;
    const double *bottom;
} Quotient;

/* For transforms of J = lanes M points. With w = exp(-2 pi i / J), the roots are w^(ml), then
 * w^(Mrl), then w^(lanes m), for m < M and r, l < lanes. The work is 3 J + 4 complex numbers. */
typedef struct { ptrdiff_t points; const Complex *roots; double *work; } Plan;

typedef struct {
    /* Returns 0, with `new` unset, if the step needs pivoting. */
    int (*step)(const Step *);
    /* For v = a - b, or a if b is NULL: max |v|^2, and the sums of |v|^2, |v_{j+gap} - v_j|^2, |v|^4. */
    void (*sums)(ptrdiff_t points, const Complex *a, const Complex *b, int gap, double out[4]);
    void (*fourth_difference)(ptrdiff_t points, const Complex *const v[5], Complex *out);
    void (*quotient)(const Quotient *, Complex *out);
    /* v[0] v[1] + v[2] v[3] + ... */
    void (*products)(ptrdiff_t points, int count, const Complex *const *v, Complex *out);
    void (*transform)(const Plan *, const Complex *x, int inverse, Complex *out);
    /* As Transform.cubic in transform.py. `out` may be `hat`. */
    void (*nonlinear)(const Plan *, const Complex *hat, const Complex *symbol, double delta,
                      const Complex *forcing, Complex *level, Complex *out);
} Kernel;

extern const Kernel baseline, avx2, avx512; /* the last two on x86-64 only */
