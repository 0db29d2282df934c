/* The few unknowns that the sweep leaves: Gaussian elimination with partial pivoting. */
#define MOST (4 * LANES)

/* Solve the n equations A x = A[.][n]. Returns 0 if a pivot is zero or not a number. */
INLINE int solve_dense(int n, Complex A[][MOST + 1], Complex *x) {
    Complex *row[MOST];
    for (int i = 0; i < n; i++) row[i] = A[i];
    for (int c = 0; c < n; c++) {
        int best = c;
        double largest = 0;
        for (int i = c; i < n; i++) {
            double size = fabs(row[i][c].re) + fabs(row[i][c].im);
            if (size > largest) largest = size, best = i;
        }
        if (!(largest > 0)) return 0;
        Complex *pivot = row[best];
        row[best] = row[c], row[c] = pivot;
        double over = 1 / (pivot[c].re * pivot[c].re + pivot[c].im * pivot[c].im);
        Complex inverse = pivot[c] = (Complex){pivot[c].re * over, -pivot[c].im * over};
        for (int i = c + 1; i < n; i++) {
            Complex *r = row[i];
            if (r[c].re == 0 && r[c].im == 0) continue; /* most are: the matrix is a cyclic band */
            double re = r[c].re * inverse.re - r[c].im * inverse.im;
            double im = r[c].re * inverse.im + r[c].im * inverse.re;
            for (int j = c + 1; j <= n; j++) {
                r[j].re -= re * pivot[j].re - im * pivot[j].im;
                r[j].im -= re * pivot[j].im + im * pivot[j].re;
            }
        }
    }
    for (int c = n - 1; c >= 0; c--) {
        Complex *r = row[c], sum = r[n];
        for (int j = c + 1; j < n; j++) {
            sum.re -= r[j].re * x[j].re - r[j].im * x[j].im;
            sum.im -= r[j].re * x[j].im + r[j].im * x[j].re;
        }
        x[c] = (Complex){sum.re * r[c].re - sum.im * r[c].im, sum.re * r[c].im + sum.im * r[c].re};
    }
    return 1;
}
