/* The lighting equation: what one light adds to WIDTH fragments. It comes in two halves, so that
 * the loops can keep each chain of dependent steps short. */
#ifndef SHADE_LIGHTING_LIGHT_H
#define SHADE_LIGHTING_LIGHT_H

#include "power.h"
#include "surface.h"

/* l = to_light * inverse_length, kept apart so that the product fuses into what follows. */
typedef struct {
    vec3 to_light;
    vfloat inverse_length;
} incidence;

/* What the first half leaves for the second. */
typedef struct {
    vfloat strength; /* attenuation times spot factor, or 0 where unlit */
    vfloat spread;   /* see power_fit.h */
    vfloat cosine2;  /* Blinn only: 1 - spread, but accurate near 0; set if the power needs it */
    bool skipped;
} highlight;

/* target - l */
PRIMITIVE vec3 chord_from(incidence ray, light_kind kind, vec3 target) {
    return kind == LIGHT_DIRECTIONAL ? vec3_sub(target, ray.to_light)
                                     : vec3_sub_scaled(target, ray.to_light, ray.inverse_length);
}

PRIMITIVE vfloat cosine_from_chord(vfloat chord2) { return vnmadd(chord2, vset(0.5f), vset(1)); }

PRIMITIVE vfloat spot_factor(const scene_light *light, incidence ray) {
    vec3 chord = chord_from(ray, LIGHT_GENERAL, vec3_set(light->backwards));
    vfloat chord2 = vec3_dot(chord, chord), gap = vmul(chord2, vset(0.5f));
    vfloat factor = general_power(cosine_from_chord(chord2), gap, vset(light->exponent));
    return vselect(vgreater(gap, vset(light->cone_gap)), vset(0), factor);
}

PRIMITIVE vec3 reflectance(shading how, const surface *s, const float color[3]) {
    return how.has_material ? vec3_mul(vec3_set(color), s->albedo) : vec3_set(color);
}

PRIMITIVE vec3 unlit_color(shading how, const surface *s) {
    if (!how.has_material)
        return vec3_set(how.scene->constant);
    return vec3_add(vec3_set(how.scene->emission), reflectance(how, s, how.scene->ambient));
}

PRIMITIVE vfloat attenuation(const scene_light *light, vfloat distance2, vfloat inverse_distance) {
    const float *k = light->attenuation;
    vfloat per_distance2 = vmadd(inverse_distance, vset(k[1]), vset(k[2]));
    return quotient(vset(1), vmadd(distance2, per_distance2, vset(k[0])), !FAST_TIER);
}

/* Returns the strength, corrected where the fragment is exactly at the light. */
PRIMITIVE vfloat add_attenuated_ambient(vec3 *sum, shading how, const surface *s,
                                        const scene_light *light, vfloat distance2,
                                        vfloat strength) {
    strength = vselect(is_nonzero(distance2), strength, vset(light->ambient_at_light));
    *sum = vec3_add_scaled(*sum, reflectance(how, s, light->ambient), strength);
    return strength;
}

/* Not 0: a vector too short to square comes out of normalising tiny, and must count as zero. */
PRIMITIVE vmask is_lit(vfloat n_dot_l) { return vgreater(n_dot_l, vset(0x1p-30f)); }

/* l + v splits into parts along n and across it, which give the half angle with no normalising. */
PRIMITIVE void measure_half_angle(highlight *h, shading how, const surface *s, vec3 minus_sum,
                                  vfloat n_dot_l) {
    vfloat along = vmax(vadd(n_dot_l, s->n_dot_v), vset(0));
    vfloat across2 = squared_length(vec3_add_scaled(minus_sum, s->n, along));
    vfloat sum2 = vmadd(along, along, across2);
    if (how.power != BY_LOW_POWER)
        h->spread = quotient(across2, sum2, !FAST_TIER);
    if (needs_cosine(how.power))
        h->cosine2 = quotient(vmul(along, along), sum2, !FAST_TIER || how.power == BY_LOW_POWER);
}

PRIMITIVE bool is_dull(const highlight *h, shading how, vmask lit) {
    vfloat limit = vset(tier_fit(&how.scene->power[how.model])->limit);
    return how.power == BY_SHORTCUT && !vany(vgreater(vkeep(lit, limit), h->spread));
}

PRIMITIVE void add_diffuse(vec3 *sum, highlight *h, shading how, const surface *s,
                           const scene_light *light, light_kind kind) {
    incidence ray = {vec3_set(light->place), vset(1)};
    vfloat strength = vset(1);
    if (kind != LIGHT_DIRECTIONAL) {
        ray.to_light = vec3_sub(ray.to_light, s->position);
        vfloat distance2 = squared_length(ray.to_light);
        ray.inverse_length = inverse_sqrt(distance2, how.refined || kind == LIGHT_GENERAL);
        strength = attenuation(light, distance2, ray.inverse_length);
        if (kind == LIGHT_GENERAL && light->is_spot)
            strength = vmul(strength, spot_factor(light, ray));
        if (kind == LIGHT_GENERAL)
            strength = add_attenuated_ambient(sum, how, s, light, distance2, strength);
    }

    vfloat n_dot_l = vmul(vec3_dot(s->n, ray.to_light), ray.inverse_length);
    vmask lit = is_lit(n_dot_l);
    if (SKIP == SKIP_UNLIT && (h->skipped = !vany(lit)))
        return;
    h->strength = strength = vkeep(lit, strength);
    *sum = vec3_add_scaled(*sum, reflectance(how, s, light->diffuse), vmul(strength, n_dot_l));

    vec3 chord = chord_from(ray, kind, s->view);
    if (how.model == SHADE_PHONG)
        h->spread = vec3_dot(chord, chord);
    else
        measure_half_angle(h, how, s, chord, n_dot_l);
    if (SKIP == SKIP_DULL)
        h->skipped = is_dull(h, how, lit);
}

PRIMITIVE vfloat specular_factor(const highlight *h, shading how, vfloat exponent, vfloat gloss) {
    const power_plan *plan = &how.scene->power[how.model];
    const bool phong = how.model == SHADE_PHONG;
    if (how.power == BY_ZERO_POWER)
        return gloss;
    if (!needs_cosine(how.power))
        return power_of_spread(h->spread, plan);
    vfloat base = phong ? cosine_from_chord(h->spread) : h->cosine2;
    if (how.power == BY_SHORTCUT)
        return power_of_cosine(base, how.scene, how.model);
    if (how.power == BY_LOW_POWER)
        return low_power(base, plan);
    vfloat gap = phong ? vmul(h->spread, vset(0.5f)) : h->spread;
    return vmul(general_power(base, gap, exponent), gloss);
}

PRIMITIVE void add_specular(vec3 *sum, const highlight *h, shading how, const surface *s,
                            const scene_light *light) {
    if (SKIP != SKIP_NOTHING && h->skipped)
        return;
    vfloat weight = vmul(h->strength, specular_factor(h, how, s->exponent, s->gloss));
    *sum = vec3_add_scaled(*sum, vec3_set(light->specular), weight);
}

#endif
