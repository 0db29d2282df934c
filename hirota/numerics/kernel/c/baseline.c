/* Two lanes: SSE2 on x86-64, NEON on ARM. */
#define LANES 2
#define EACH(f) f(0), f(1)
#define TARGET
#define KERNEL baseline
#include "width.h"
