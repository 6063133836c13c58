/* Taking floats apart and scaling them, for ISAs with no instructions for it. */

/* For a positive normal number: a = mantissa * 2^exponent, with the mantissa in [1, 2). */
PRIMITIVE native native_exponent(native a) {
    native field = native_bits_value(native_bits_and(a, native_bits(0x7f800000)));
    return native_madd(field, native_set(0x1p-23f), native_set(-127));
}
PRIMITIVE native native_mantissa(native a) {
    return native_bits_or(native_bits_and(a, native_bits(0x007fffff)), native_set(1));
}

/* The nearest whole number and the rest, for a <= 1. Below -127 both may be those of -127. */
PRIMITIVE native clamped_and_biased(native a) {
    return native_add(native_max(a, native_set(-127)), native_set(ROUND_TO_WHOLE + 127));
}
PRIMITIVE native native_fraction(native a) {
    native whole = native_sub(clamped_and_biased(a), native_set(ROUND_TO_WHOLE + 127));
    return native_sub(native_max(a, native_set(-127)), whole);
}
/* a * 2^(the whole number nearest to y); 0 from -127 down. */
PRIMITIVE native native_scale(native a, native y) {
    return native_mul(a, native_bits_to_exponent(clamped_and_biased(y)));
}
