/* Eight lanes: AVX-512. */
#ifdef __x86_64__
#define LANES 8
#define EACH(f) f(0), f(1), f(2), f(3), f(4), f(5), f(6), f(7)
#define TARGET __attribute__((target("avx512f,fma")))
#define KERNEL avx512
#include "width.h"
#endif
