/* Raising the specular cosine to the shininess. power_fit.h explains `spread`. */
#ifndef SHADE_LIGHTING_POWER_H
#define SHADE_LIGHTING_POWER_H

#include "maths/inverse.h"
#include "maths/log2_exp2.h"
#include "scene.h"

PRIMITIVE const power_fit *tier_fit(const power_plan *plan) {
    return FAST_TIER ? &plan->fast : &plan->precise;
}

/* Whether this kernel's way of taking the power suits the shininess. If not, log2 and exp2 do. */
PRIMITIVE bool has_shortcut(const shade_scene *scene, shade_model model) {
    const power_plan *plan = &scene->power[model];
    switch (POWER) {
    case POWER_FITTED:
        return tier_fit(plan)->usable;
    case POWER_SQUARING:
        return plan->whole > 0;
    case POWER_TABLE:
        return plan->table.usable;
    case POWER_SCHLICK:
        return scene->shininess >= 1;
    default:
        return false;
    }
}

PRIMITIVE vfloat fitted_power(vfloat spread, const power_fit *fit) {
    vfloat power = vpolynomial(vmin(spread, vset(fit->limit)), fit->coefficients,
                               FAST_TIER ? FAST_FIT_DEGREE : PRECISE_FIT_DEGREE);
#pragma GCC unroll 8
    for (int i = 0; i < (FAST_TIER ? FAST_FIT_SQUARINGS : PRECISE_FIT_SQUARINGS); i++)
        power = vmul(power, power);
    return power;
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

PRIMITIVE vfloat table_power(vfloat spread, const power_table *table) {
    vfloat place = vmin(vmul(spread, vset(table->steps_per_spread)), vset(POWER_TABLE_SIZE - 1));
    vfloat rounded = vadd(vsub(place, vset(0.4999f)), vset(ROUND_TO_WHOLE));
    /* The mask keeps the index inside the table even for NaN. */
    vfloat index = vbits_and(rounded, vbits(POWER_TABLE_SIZE - 1));
    vfloat left = vgather(table->values, index), right = vgather(table->values + 1, index);
    return vmadd(vsub(right, left), vsub(place, vbits_value(index)), left);
}

PRIMITIVE vfloat schlick_power(vfloat cosine, float exponent) {
    return vdiv(cosine, vmadd(vsub(vset(1), cosine), vset(exponent), cosine));
}

/* `base` is 1 - spread/2 for Phong, the cosine; and 1 - spread for Blinn, its square. */
PRIMITIVE vfloat shortcut_power(vfloat spread, vfloat base, const shade_scene *scene,
                                shade_model model) {
    const power_plan *plan = &scene->power[model];
    if (POWER == POWER_FITTED)
        return fitted_power(spread, tier_fit(plan));
    if (POWER == POWER_TABLE)
        return table_power(spread, &plan->table);
    base = vmin(vmax(base, vset(0)), vset(1));
    if (POWER == POWER_SQUARING && model == SHADE_BLINN && plan->whole % 2 == 0)
        return squaring_power(base, plan->whole / 2);
    vfloat cosine = model == SHADE_BLINN ? vsqrt(base) : base;
    return POWER == POWER_SQUARING ? squaring_power(cosine, plan->whole)
                                   : schlick_power(cosine, scene->shininess);
}

/* max(base, 0)^exponent * 2^bias, where gap = 1 - base. */
PRIMITIVE vfloat general_power(vfloat base, vfloat gap, vfloat exponent, vfloat bias) {
    return exp2_of_negative(vmadd(exponent, log2_near_one(base, gap), bias));
}

#endif
