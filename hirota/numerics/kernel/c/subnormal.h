/* Couplings along a segment and the tails of pulses decay into subnormal numbers, which many
 * processors handle a hundred times more slowly. They count as zero for the length of one call.
 *
 * `flush_subnormals` makes them so, and returns the floating-point mode to give to `restore`.
 */
#pragma once

#if defined(__x86_64__)
#include <xmmintrin.h>
#define FLUSH_TO_ZERO 0x8000
#define DENORMALS_ARE_ZERO 0x0040
typedef unsigned Mode;

static inline void restore(Mode mode) { _mm_setcsr(mode); }

static inline Mode flush_subnormals(void) {
    const Mode mode = _mm_getcsr();
    restore(mode | FLUSH_TO_ZERO | DENORMALS_ARE_ZERO);
    return mode;
}

#elif defined(__aarch64__)
#define FLUSH_TO_ZERO (1 << 24)
typedef unsigned long long Mode;

static inline void restore(Mode mode) { __asm__ volatile("msr fpcr, %0" : : "r"(mode) : "memory"); }

static inline Mode flush_subnormals(void) {
    Mode mode;
    __asm__ volatile("mrs %0, fpcr" : "=r"(mode));
    restore(mode | FLUSH_TO_ZERO);
    return mode;
}

#else
typedef int Mode;

static inline void restore(Mode mode) { (void)mode; }

static inline Mode flush_subnormals(void) { return 0; }
#endif
