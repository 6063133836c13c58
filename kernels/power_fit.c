#include "power_fit.h"

#include <math.h>

typedef struct {
    int degree, squarings;
    double lowest_exponent;
    /* The polynomial is exact where the power is exp(-node). These nodes level the error of the
     * squared result for a high exponent, which is the hardest case. */
    double nodes[PRECISE_FIT_DEGREE];
} fit_shape;

static const fit_shape precise_shape = {
    PRECISE_FIT_DEGREE, PRECISE_FIT_SQUARINGS, 8.5, {0.561, 1.704, 3.672, 6.846}};
static const fit_shape fast_shape = {FAST_FIT_DEGREE, FAST_FIT_SQUARINGS, 4, {0.751, 2.386, 5.147}};

/* From fit/polynomials.sollya. Worst absolute errors: 3.0e-07 and 6.4e-04. */
static const float precise_log2[] = {0x1.2b803ep-1f,  0x1.ec7072p-1f,  -0x1.485402p-2f,
                                     0x1.23eeacp-3f,  -0x1.211d5cp-4f, 0x1.31ab1ep-5f,
                                     -0x1.9bce8ap-6f, 0x1.ef81dp-7f};
static const float fast_log2[] = {0x1.2bd0ap-1f, 0x1.ebbe82p-1f, -0x1.5be8ecp-2f, 0x1.4417ep-3f};

/* Lagrange interpolation of (1 - u)^(exponent / 2^squarings) through u = 0 and the nodes. */
static void interpolate_root(const fit_shape *shape, double exponent, double coefficients[]) {
    double at[PRECISE_FIT_DEGREE];
    for (int i = 0; i < shape->degree; i++)
        at[i] = -expm1(-shape->nodes[i] / exponent);
    coefficients[0] = 1;
    for (int i = 0; i < shape->degree; i++) {
        double basis[PRECISE_FIT_DEGREE + 1] = {0};
        basis[1] = expm1(-ldexp(shape->nodes[i], -shape->squarings)) / at[i];
        for (int j = 0; j < shape->degree; j++)
            for (int term = shape->degree; j != i && term > 0; term--)
                basis[term] = (basis[term - 1] - at[j] * basis[term]) / (at[i] - at[j]);
        for (int term = 1; term <= shape->degree; term++)
            coefficients[term] += basis[term];
    }
}

/* Where the polynomial comes nearest to zero: past it, it would rise again. */
static double lowest_point(const double coefficients[], int degree, double end) {
    enum { STEPS = 128 };
    double lowest = 1;
    for (int step = 1; step <= STEPS; step++) {
        double value = 0;
        for (int term = degree; term >= 0; term--)
            value = value * end * step / STEPS + coefficients[term];
        if (fabs(value) > lowest)
            return end * (step - 1) / STEPS;
        lowest = fabs(value);
    }
    return end;
}

static power_fit fit_power(const fit_shape *shape, double exponent, double spread_per_u) {
    power_fit fit = {.usable = exponent >= shape->lowest_exponent};
    if (!fit.usable)
        return fit;
    double coefficients[PRECISE_FIT_DEGREE + 1] = {0};
    interpolate_root(shape, exponent, coefficients);
    double limit = lowest_point(coefficients, shape->degree, fmin(1, 32 / exponent));
    fit.limit = (float)(limit * spread_per_u);
    for (int term = 0; term <= shape->degree; term++)
        fit.coefficients[term] = (float)(coefficients[term] / pow(spread_per_u, term));
    return fit;
}

static low_power_fit scale_logarithm(double exponent) {
    low_power_fit fit = {.exponent = (float)exponent};
    for (int term = 0; term <= PRECISE_LOW_DEGREE; term++)
        fit.coefficients[term] = (float)(exponent * precise_log2[term]);
    return fit;
}

/* A float's bits, read as an integer, are 2^23 (e + 127 + m - 1), where the float is m 2^e. */
static low_power_fit logarithm_from_bits(double exponent) {
    double in_m[FAST_LOW_DEGREE + 1] = {0};
    for (int term = FAST_LOW_DEGREE; term >= 0; term--)
        for (int i = FAST_LOW_DEGREE; i >= 0; i--)
            in_m[i] = (i > 0 ? in_m[i - 1] : fast_log2[term]) - 1.5 * in_m[i];
    in_m[0] -= 126;
    in_m[1] -= 1;
    low_power_fit fit = {.exponent = (float)ldexp(exponent, -23)};
    for (int term = 0; term <= FAST_LOW_DEGREE; term++)
        fit.coefficients[term] = (float)(exponent * in_m[term]);
    return fit;
}

static void tabulate_power(power_table *table, double exponent, double spread_per_u) {
    table->usable = exponent >= 1;
    if (!table->usable)
        return;
    double step = -expm1(-12 / exponent) / (POWER_TABLE_SIZE - 1);
    table->steps_per_spread = (float)(1 / (step * spread_per_u));
    for (int i = 0; i < POWER_TABLE_SIZE - 1; i++)
        table->values[i] = (float)pow(1 - i * step, exponent);
    table->values[POWER_TABLE_SIZE - 1] = table->values[POWER_TABLE_SIZE] = 0;
}

void shade_plan_power(power_plan *plan, double shininess, shade_model model) {
    double exponent = model == SHADE_PHONG ? shininess : shininess / 2;
    double spread_per_u = model == SHADE_PHONG ? 2 : 1;
    plan->precise = fit_power(&precise_shape, exponent, spread_per_u);
    plan->fast = fit_power(&fast_shape, exponent, spread_per_u);
    plan->precise_low = scale_logarithm(exponent);
    plan->fast_low = logarithm_from_bits(exponent);
    tabulate_power(&plan->table, exponent, spread_per_u);
    plan->whole = shininess == floor(shininess) ? (unsigned)shininess : 0;
}
