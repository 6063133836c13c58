/* What SSE, AVX and AVX-512 spell alike. The including header defines X86(name) and X86_SI(name),
 * which complete an intrinsic's name for its width, and X86_FUSED. */
#include "primitive.h"

#include <stdint.h>

#define AS_INTEGERS X86_SI(castps)

PRIMITIVE native native_set(float value) { return X86(set1_ps)(value); }
PRIMITIVE native native_bits(uint32_t bits) { return AS_FLOATS(X86(set1_epi32)((int32_t)bits)); }
PRIMITIVE native native_load(const float *from) { return X86(loadu_ps)(from); }
PRIMITIVE void native_store(float *to, native a) { X86(storeu_ps)(to, a); }
PRIMITIVE void native_finish_streaming(void) { simde_mm_sfence(); }

PRIMITIVE native native_add(native a, native b) { return X86(add_ps)(a, b); }
PRIMITIVE native native_sub(native a, native b) { return X86(sub_ps)(a, b); }
PRIMITIVE native native_mul(native a, native b) { return X86(mul_ps)(a, b); }
PRIMITIVE native native_div(native a, native b) { return X86(div_ps)(a, b); }
PRIMITIVE native native_min(native a, native b) { return X86(min_ps)(a, b); }
PRIMITIVE native native_max(native a, native b) { return X86(max_ps)(a, b); }
PRIMITIVE native native_sqrt(native a) { return X86(sqrt_ps)(a); }

#if X86_FUSED
PRIMITIVE native native_madd(native a, native b, native c) { return X86(fmadd_ps)(a, b, c); }
PRIMITIVE native native_nmadd(native a, native b, native c) { return X86(fnmadd_ps)(a, b, c); }
#else
PRIMITIVE native native_madd(native a, native b, native c) {
    return native_add(c, native_mul(a, b));
}
PRIMITIVE native native_nmadd(native a, native b, native c) {
    return native_sub(c, native_mul(a, b));
}
#endif

PRIMITIVE native native_bits_sub(native a, native b) {
    return AS_FLOATS(X86(sub_epi32)(AS_INTEGERS(a), AS_INTEGERS(b)));
}

/* With FMA the multipliers are the bottleneck, so the halving is done on the exponent's bits. */
PRIMITIVE native native_newton_step(native x, native y) {
    native half =
        X86_FUSED ? native_bits_sub(y, native_bits(1U << 23)) : native_mul(y, native_set(0.5f));
    return native_madd(half, native_nmadd(native_mul(x, y), y, native_set(1)), y);
}

PRIMITIVE void native_stream(float *aligned, native a);
/* Reorders xxx, yyy, zzz into the three vectors that hold xyzxyz in memory. */
PRIMITIVE void interleave(native x, native y, native z, native memory[3]);

PRIMITIVE void native_store_xyz(float *to, native x, native y, native z, bool stream) {
    native memory[3];
    interleave(x, y, z, memory);
    if (stream) {
        native_stream(to, memory[0]);
        native_stream(to + NATIVE_LANES, memory[1]);
        native_stream(to + (size_t)2 * NATIVE_LANES, memory[2]);
    } else {
        native_store(to, memory[0]);
        native_store(to + NATIVE_LANES, memory[1]);
        native_store(to + (size_t)2 * NATIVE_LANES, memory[2]);
    }
}
