/* Primitives for AVX2 with FMA; scalar.h defines what each means. */
#ifndef SHADE_ISA_AVX2_H
#define SHADE_ISA_AVX2_H

#define X86_UNROLL 2
#define X86_FUSED 1
#define X86_INTEGERS 1

#include "avx_common.h"

PRIMITIVE native native_select(native_mask mask, native a, native b) {
    return simde_mm256_blendv_ps(b, a, mask);
}

PRIMITIVE native native_gather(const float *table, native index) {
    return simde_mm256_i32gather_ps(table, AS_INTEGERS(index), sizeof *table);
}

#endif
