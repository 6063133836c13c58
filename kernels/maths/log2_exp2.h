/* log2 and exp2, for a power with any exponent. fit/polynomials.sollya gives the coefficients and
 * these worst relative errors:      precise   fast
 *                             log2   1.2e-6    2.6e-3
 *                             exp2   2.9e-6    1.1e-4 */
#ifndef SHADE_MATHS_LOG2_EXP2_H
#define SHADE_MATHS_LOG2_EXP2_H

#include "vfloat.h"

/* log2(x), given also `gap` = 1 - x, which near x = 1 has the digits that x has lost. For x <= 0 a
 * finite number so low that any positive exponent takes the power to 0, and exponent 0 to 1. */
PRIMITIVE vfloat log2_near_one(vfloat x, vfloat gap) {
    static const float precise[] = {0x1.71548ep0f, -0x1.71569p-1f,  0x1.ec295ap-2f, -0x1.6fff66p-2f,
                                    0x1.2ecd1p-2f, -0x1.13c69cp-2f, 0x1.5f6f62p-3f};
    static const float fast[] = {0x1.71b596p0f, -0x1.8094bcp-1f, 0x1.cc6688p-2f};
    const uint32_t root_half = 0x3f3504f3, sign_and_exponent = 0xff800000;

    vfloat exponent_bits = vbits_and(vbits_sub(x, vbits(root_half)), vbits(sign_and_exponent));
    vfloat reduced = vsub(vbits_sub(x, exponent_bits), vset(1));
    reduced = vselect(vgreater(gap, vset(0.25f)), reduced, vsub(vset(0), gap));
    vfloat whole = vmul(vbits_value(exponent_bits), vset(0x1p-23f));
    whole = vselect(vgreater(x, vset(0)), whole, vset(-1e33f));
    vfloat slope = FAST_TIER ? vpolynomial(reduced, fast, 2) : vpolynomial(reduced, precise, 6);
    return vmadd(reduced, slope, whole);
}

/* 2^y for y <= 1; exactly 0 from about -127 down, with no subnormal on the way. */
PRIMITIVE vfloat exp2_of_negative(vfloat y) {
    static const float precise[] = {1, 0x1.62e12cp-1f, 0x1.ec0374p-3f, 0x1.c9fc74p-5f,
                                    0x1.3a03c8p-7f};
    static const float fast[] = {1, 0x1.62f5fap-1f, 0x1.f00c4cp-3f, 0x1.c2a254p-5f};

    vfloat fraction = vfraction(y);
    return vscale(FAST_TIER ? vpolynomial(fraction, fast, 3) : vpolynomial(fraction, precise, 4),
                  y);
}

#endif
