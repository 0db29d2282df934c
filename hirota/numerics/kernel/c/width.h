/* The kernel for one vector width. The including file sets LANES, EACH, TARGET and KERNEL. */
#include <math.h>
#include <stdint.h>
#include <string.h>

#include "kernel.h"
#include "lanes.h"
#include "blocks.h"
#include "dense.h"
#include "solve.h"
#include "pointwise.h"
#include "fourier.h"

const Kernel KERNEL = {step, sums, fourth_difference, quotient, products, transform, nonlinear};
