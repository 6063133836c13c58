/* The lighting equation: what one light adds to WIDTH fragments. */
#ifndef SHADE_LIGHTING_LIGHT_H
#define SHADE_LIGHTING_LIGHT_H

#include "power.h"
#include "surface.h"

/* l = to_light * inverse_length, kept apart so that the product fuses into what follows. */
typedef struct {
    vec3 to_light;
    vfloat inverse_length;
} incidence;

/* target - l */
PRIMITIVE vec3 chord_from(incidence ray, light_kind kind, vec3 target) {
    return kind == LIGHT_DIRECTIONAL ? vec3_sub(target, ray.to_light)
                                     : vec3_sub_scaled(target, ray.to_light, ray.inverse_length);
}

/* How far a fragment is from the highlight's centre, in the forms that the powers take. */
typedef struct {
    vfloat spread, base, gap;
} highlight;

PRIMITIVE highlight highlight_from_chord(vec3 chord) {
    vfloat spread = vec3_dot(chord, chord);
    vfloat gap = vmul(spread, vset(0.5f));
    return (highlight){spread, vsub(vset(1), gap), gap};
}

/* l + v splits into parts along n and across it, which give the half angle with no normalising. */
PRIMITIVE highlight blinn_highlight(const surface *s, vec3 minus_sum, vfloat n_dot_l) {
    vfloat along = vmax(vadd(n_dot_l, s->n_dot_v), vset(0));
    vfloat across2 = squared_length(vec3_add_scaled(minus_sum, s->n, along));
    vfloat sum2 = vmadd(along, along, across2);
    vfloat sine2 = quotient(across2, sum2, !FAST_TIER);
    return (highlight){sine2, quotient(vmul(along, along), sum2, !FAST_TIER), sine2};
}

PRIMITIVE bool is_dull(shading how, highlight h, vmask lit) {
    if (SKIP != SKIP_DULL || !how.shortcut)
        return false;
    vfloat limit = vset(tier_fit(&how.scene->power[how.model])->limit);
    return !vany(vgreater(vkeep(lit, limit), h.spread));
}

PRIMITIVE vfloat spot_factor(const scene_light *light, incidence ray) {
    highlight h = highlight_from_chord(chord_from(ray, LIGHT_GENERAL, vec3_set(light->backwards)));
    vfloat factor = general_power(h.base, h.gap, vset(light->exponent), vset(0));
    return vselect(vgreater(h.gap, vset(light->cone_gap)), vset(0), factor);
}

PRIMITIVE vec3 reflectance(shading how, const surface *s, const float color[3]) {
    return how.has_material ? vec3_mul(vec3_set(color), s->albedo) : vec3_set(color);
}

PRIMITIVE void add_light(vec3 *sum, shading how, const surface *s, const scene_light *light,
                         light_kind kind) {
    incidence ray = {vec3_set(light->place), vset(1)};
    vfloat strength = vset(1);
    if (kind != LIGHT_DIRECTIONAL) {
        ray.to_light = vec3_sub(ray.to_light, s->position);
        vfloat distance2 = squared_length(ray.to_light);
        ray.inverse_length = inverse_sqrt(distance2, how.refined || kind == LIGHT_GENERAL);
        const float *k = light->attenuation;
        vfloat per_distance2 = vmadd(ray.inverse_length, vset(k[1]), vset(k[2]));
        strength = quotient(strength, vmadd(distance2, per_distance2, vset(k[0])), !FAST_TIER);
        if (kind == LIGHT_GENERAL) {
            if (light->is_spot)
                strength = vmul(strength, spot_factor(light, ray));
            strength = vselect(is_nonzero(distance2), strength, vset(light->ambient_at_light));
            *sum = vec3_add_scaled(*sum, reflectance(how, s, light->ambient), strength);
        }
    }

    vfloat n_dot_l = vmul(vec3_dot(s->n, ray.to_light), ray.inverse_length);
    /* Not 0: a vector too short to square comes out of normalising tiny, and must count as zero. */
    vmask lit = vgreater(n_dot_l, vset(0x1p-30f));
    if (SKIP == SKIP_UNLIT && !vany(lit))
        return;
    strength = vkeep(lit, strength);
    *sum = vec3_add_scaled(*sum, reflectance(how, s, light->diffuse), vmul(strength, n_dot_l));

    vec3 chord = chord_from(ray, kind, s->view);
    highlight h = how.model == SHADE_PHONG ? highlight_from_chord(chord)
                                           : blinn_highlight(s, chord, n_dot_l);
    if (is_dull(how, h, lit))
        return;
    vfloat specular = how.shortcut ? shortcut_power(h.spread, h.base, how.scene, how.model)
                                   : general_power(h.base, h.gap, s->exponent, s->log2_gloss);
    *sum = vec3_add_scaled(*sum, vec3_set(light->specular), vmul(strength, specular));
}

#endif
