/* The mode that kernels run in: round to nearest, no traps, and subnormals flushed, since on many
 * CPUs they cost over a hundred cycles each. Leaving restores the caller's mode and flags. */
#ifndef SHADE_FLOAT_MODE_H
#define SHADE_FLOAT_MODE_H

#if defined(__x86_64__)
#include <xmmintrin.h>

typedef unsigned float_mode;

static inline float_mode enter_kernel_mode(void) {
    enum { STATUS_FLAGS = 0x3f, SUBNORMALS_ARE_ZERO = 0x40, NO_TRAPS = 0x1f80, FLUSH = 0x8000 };
    float_mode caller = _mm_getcsr();
    _mm_setcsr((caller & STATUS_FLAGS) | SUBNORMALS_ARE_ZERO | NO_TRAPS | FLUSH);
    return caller;
}

static inline void leave_kernel_mode(float_mode caller) { _mm_setcsr(caller); }

#elif defined(__aarch64__)
#include <stdint.h>

typedef struct {
    uint64_t control, status;
} float_mode;

static inline float_mode enter_kernel_mode(void) {
    const uint64_t flush = 1U << 24;
    float_mode caller;
    __asm__ volatile("mrs %0, fpcr\n mrs %1, fpsr" : "=r"(caller.control), "=r"(caller.status));
    __asm__ volatile("msr fpcr, %0" : : "r"(flush) : "memory");
    return caller;
}

static inline void leave_kernel_mode(float_mode caller) {
    __asm__ volatile("msr fpcr, %0\n msr fpsr, %1"
                     :
                     : "r"(caller.control), "r"(caller.status)
                     : "memory");
}

#else
#include <fenv.h>

typedef fenv_t float_mode;

static inline float_mode enter_kernel_mode(void) {
    float_mode caller;
    feholdexcept(&caller);
    fesetround(FE_TONEAREST);
    return caller;
}

static inline void leave_kernel_mode(float_mode caller) { fesetenv(&caller); }
#endif

#endif
