/* Couplings along a segment and the tails of pulses decay into subnormal numbers, which many
 * processors handle a hundred times more slowly. They count as zero for the length of one call. */
#if defined(__x86_64__)
#include <xmmintrin.h>
typedef unsigned Mode;
static inline void restore(Mode mode) { _mm_setcsr(mode); }
static inline Mode flush_subnormals(void) {
    Mode mode = _mm_getcsr();
    restore(mode | 0x8040); /* flush to zero, denormals are zero */
    return mode;
}
#elif defined(__aarch64__)
typedef unsigned long long Mode;
static inline void restore(Mode mode) { __asm__ volatile("msr fpcr, %0" : : "r"(mode) : "memory"); }
static inline Mode flush_subnormals(void) {
    Mode mode;
    __asm__ volatile("mrs %0, fpcr" : "=r"(mode));
    restore(mode | 1 << 24); /* flush to zero */
    return mode;
}
#else
typedef int Mode;
static inline void restore(Mode mode) { (void)mode; }
static inline Mode flush_subnormals(void) { return 0; }
#endif
