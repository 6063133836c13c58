/* The specular power, specialised to one shininess when the scene is created.
 *
 * Kernels never form a cosine near 1, whose rounding the exponent would multiply. They measure a
 * `spread` that is 0 at the highlight's centre: for Phong the squared chord 2(1 - cos), for Blinn
 * the squared sine. The power is then (1 - spread/2)^s or (1 - spread)^(s/2). */
#ifndef SHADE_POWER_FIT_H
#define SHADE_POWER_FIT_H

#include <shade/shade.h>
#include <stdbool.h>

enum { PRECISE_FIT_DEGREE = 4, PRECISE_FIT_SQUARINGS = 3 };
enum { FAST_FIT_DEGREE = 3, FAST_FIT_SQUARINGS = 2 };
enum { PRECISE_LOW_DEGREE = 7, FAST_LOW_DEGREE = 3 };
enum { POWER_TABLE_SIZE = 256 };

/* power = P(min(spread, limit)), squared a few times. A root of the power is so nearly straight
 * that a short polynomial follows it, with no logarithm and no range reduction.
 * Worst error over all usable exponents: precise 3.4e-6, fast 4.9e-4, both at 100000. */
typedef struct {
    bool usable; /* false for a low shininess, whose root is too curved near cos = 0 */
    float limit;
    float coefficients[PRECISE_FIT_DEGREE + 1];
} power_fit;

/* For the exponents below that: exponent * log2(base), as a polynomial in the base's mantissa m
 * plus a multiple of its exponent. Precise takes m - 1.5 and the true exponent; fast takes m and
 * the base's raw bits, which is three steps shorter. */
typedef struct {
    float exponent;
    float coefficients[PRECISE_LOW_DEGREE + 1];
} low_power_fit;

typedef struct {
    bool usable;
    float steps_per_spread;
    float values[POWER_TABLE_SIZE + 1];
} power_table;

typedef struct {
    power_fit precise, fast;
    low_power_fit precise_low, fast_low;
    power_table table;
    unsigned whole; /* the shininess if it is a whole number, else 0 */
} power_plan;

void shade_plan_power(power_plan *plan, double shininess, shade_model model);

#endif
