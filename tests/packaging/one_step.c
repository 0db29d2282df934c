/* One step without Python: the coefficients and four fields in, the new level and four sums out. */
#include <stdio.h>
#include <stdlib.h>

#include "kernel.h"
#include "subnormal.h"

int main(int count, char **words) {
    size_t n = atoi(words[1]);
    double c[5], *work = malloc(WORK_DOUBLES(n) * sizeof(double));
    Complex *v = malloc(5 * n * sizeof(Complex));
    if (fread(c, sizeof c, 1, stdin) != 1 || fread(v, sizeof *v, 4 * n, stdin) != 4 * n) return 1;
    Step step = {n, c[0], c[1], c[2], c[3], c[4], v, v + n, v + 2 * n, v + 3 * n, v + 4 * n, work};
    Mode mode = flush_subnormals();
    int solved = baseline.step(&step);
    restore(mode);
    double s[4];
    baseline.sums(n, v, v + n, 2, s);
    return !solved || fwrite(step.new, sizeof *v, n, stdout) != n || fwrite(s, sizeof s, 1, stdout) != 1;
}
