/* Primitives for AVX without FMA; scalar.h defines what each means. */
#ifndef SHADE_ISA_AVX_H
#define SHADE_ISA_AVX_H

#define X86_UNROLL 4
#define X86_FUSED 0
#define X86_INTEGERS 0 /* none at full width */

#include "avx_common.h"

#include "gather_by_lane.h"

/* Not blendv: without AVX2, GCC 12 turns that into a branch per lane. */
PRIMITIVE native native_select(native_mask mask, native a, native b) {
    return simde_mm256_or_ps(simde_mm256_and_ps(mask, a), simde_mm256_andnot_ps(mask, b));
}

#endif
