/* Raising the specular cosine to the shininess. power_fit.h explains `spread`; a `base` is the
 * cosine for Phong, and its square for Blinn. */
#ifndef SHADE_LIGHTING_POWER_H
#define SHADE_LIGHTING_POWER_H

#include "maths/inverse.h"
#include "maths/log2_exp2.h"
#include "scene.h"

typedef enum {
    BY_SHORTCUT,  /* the way that POWER names, with no logarithm */
    BY_LOW_POWER, /* a shininess too low for that, but above 0 */
    BY_ZERO_POWER,
    BY_GENERAL_POWER
} power_method;

#define FALLBACK_POWER (POWER == POWER_FITTED ? BY_LOW_POWER : BY_GENERAL_POWER)

PRIMITIVE const power_fit *tier_fit(const power_plan *plan) {
    return FAST_TIER ? &plan->fast : &plan->precise;
}

PRIMITIVE power_method method_for(const shade_scene *scene, shade_model model) {
    const power_plan *plan = &scene->power[model];
    if (POWER == POWER_FITTED && scene->shininess > 0)
        return tier_fit(plan)->usable ? BY_SHORTCUT : BY_LOW_POWER;
    if (POWER == POWER_FITTED)
        return BY_ZERO_POWER;
    bool suits = (POWER == POWER_SQUARING && plan->whole > 0) ||
                 (POWER == POWER_TABLE && plan->table.usable) ||
                 (POWER == POWER_SCHLICK && scene->shininess >= 1);
    return suits ? BY_SHORTCUT : BY_GENERAL_POWER;
}

PRIMITIVE bool needs_cosine(power_method method) {
    return method != BY_SHORTCUT || POWER == POWER_SQUARING || POWER == POWER_SCHLICK;
}

PRIMITIVE vfloat fitted_power(vfloat spread, const power_fit *fit) {
    vfloat power = vpolynomial(vmin(spread, vset(fit->limit)), fit->coefficients,
                               FAST_TIER ? FAST_FIT_DEGREE : PRECISE_FIT_DEGREE);
#pragma GCC unroll 8
    for (int i = 0; i < (FAST_TIER ? FAST_FIT_SQUARINGS : PRECISE_FIT_SQUARINGS); i++)
        power = vmul(power, power);
    return power;
}

PRIMITIVE vfloat table_power(vfloat spread, const power_table *table) {
    vfloat place = vmin(vmul(spread, vset(table->steps_per_spread)), vset(POWER_TABLE_SIZE - 1));
    vfloat rounded = vadd(vsub(place, vset(0.4999f)), vset(ROUND_TO_WHOLE));
    /* The mask keeps the index inside the table even for NaN. */
    vfloat index = vbits_and(rounded, vbits(POWER_TABLE_SIZE - 1));
    vfloat left = vgather(table->values, index), right = vgather(table->values + 1, index);
    return vmadd(vsub(right, left), vsub(place, vbits_value(index)), left);
}

PRIMITIVE vfloat power_of_spread(vfloat spread, const power_plan *plan) {
    return POWER == POWER_TABLE ? table_power(spread, &plan->table)
                                : fitted_power(spread, tier_fit(plan));
}

PRIMITIVE vfloat squaring_power(vfloat base, unsigned exponent) {
    vfloat power = base;
    for (unsigned bit = 0x40000000U >> __builtin_clz(exponent); bit > 0; bit >>= 1) {
        power = vmul(power, power);
        if (exponent & bit)
            power = vmul(power, base);
    }
    return power;
}

PRIMITIVE vfloat schlick_power(vfloat cosine, float exponent) {
    return vdiv(cosine, vmadd(vsub(vset(1), cosine), vset(exponent), cosine));
}

PRIMITIVE vfloat power_of_cosine(vfloat base, const shade_scene *scene, shade_model model) {
    unsigned whole = scene->power[model].whole;
    base = vmin(vmax(base, vset(0)), vset(1));
    if (POWER == POWER_SQUARING && model == SHADE_BLINN && whole % 2 == 0)
        return squaring_power(base, whole / 2);
    vfloat cosine = model == SHADE_BLINN ? vsqrt(base) : base;
    return POWER == POWER_SQUARING ? squaring_power(cosine, whole)
                                   : schlick_power(cosine, scene->shininess);
}

/* A low exponent forgives the rounding of the base, and is already folded into the logarithm. */
PRIMITIVE vfloat low_power(vfloat base, const power_plan *plan) {
    const low_power_fit *fit = FAST_TIER ? &plan->fast_low : &plan->precise_low;
    vfloat y = FAST_TIER ? vpolynomial(vmantissa(base), fit->coefficients, FAST_LOW_DEGREE)
                         : vpolynomial(vsub(vmantissa(base), vset(1.5f)), fit->coefficients,
                                       PRECISE_LOW_DEGREE);
    y = vmadd(FAST_TIER ? vbits_value(base) : vexponent(base), vset(fit->exponent), y);
    return vkeep(vgreater(base, vset(0)), exp2_of_negative(y));
}

/* max(base, 0)^exponent for any exponent, where gap = 1 - base. */
PRIMITIVE vfloat general_power(vfloat base, vfloat gap, vfloat exponent) {
    return exp2_of_negative(vmul(exponent, log2_near_one(base, gap)));
}

#endif
