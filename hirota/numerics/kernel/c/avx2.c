/* Four lanes: AVX2. */
#ifdef __x86_64__
#define LANES 4
#define EACH(f) f(0), f(1), f(2), f(3)
#define TARGET __attribute__((target("avx2,fma")))
#define KERNEL avx2
#include "width.h"
#endif
