/* An ISA's primitives, with its two estimates replaced by ones that are as wrong as its manual
 * allows. TRUE_PRIMITIVES names the ISA's header. */
#ifndef TESTS_WORST_CASE_H
#define TESTS_WORST_CASE_H

#define native_rsqrt_estimate hardware_rsqrt_estimate
#define native_reciprocal_estimate hardware_reciprocal_estimate
#include TRUE_PRIMITIVES
#undef native_rsqrt_estimate
#undef native_reciprocal_estimate

/* In units of the worst error, for inputs whose last bit is even and odd. */
extern float estimate_skew[2];

PRIMITIVE native skewed(native exact, native input) {
    native last_bit = native_bits_value(native_bits_and(input, native_bits(1)));
    native skew = native_select(native_greater(last_bit, native_set(0)),
                                native_set(estimate_skew[1]), native_set(estimate_skew[0]));
    return native_madd(exact, native_mul(skew, native_set(ESTIMATE_ERROR)), exact);
}

PRIMITIVE native native_rsqrt_estimate(native a) {
    return skewed(native_div(native_set(1), native_sqrt(a)), a);
}

PRIMITIVE native native_reciprocal_estimate(native a) {
    return skewed(native_div(native_set(1), a), a);
}

#endif
