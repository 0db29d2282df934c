/* Two lanes: SSE2 on x86-64, NEON on ARM. */
#define LANES 2
#define TARGET
#define STEP step_baseline
#include "solve.h"
