/* One directional light and a distant viewer: the least work that a fragment can take, where the
 * aim is to keep pace with memory. Every constant fits in a register. */
#ifndef SHADE_LIGHTING_SUN_H
#define SHADE_LIGHTING_SUN_H

#include "light.h"

/* A copy for the stack. The scene itself would be read again after every store. */
typedef struct {
    vec3 constant, l, diffuse, specular, halfway, across[2];
    power_fit fit;
} sunlight;

PRIMITIVE bool is_one_sun(const shade_scene *scene) {
    return POWER == POWER_FITTED && !scene->reads_positions && scene->run_count == 1 &&
           scene->runs[0].end == scene->runs[0].begin + 1 &&
           method_for(scene, SHADE_PHONG) == BY_SHORTCUT;
}

PRIMITIVE sunlight sunlight_of(const shade_scene *scene) {
    const scene_light *light = scene->runs[0].begin;
    return (sunlight){vec3_set(scene->constant),
                      vec3_set(light->place),
                      vec3_set(light->diffuse),
                      vec3_set(light->specular),
                      vec3_set(light->halfway),
                      {vec3_set(scene->across_halfway[0]), vec3_set(scene->across_halfway[1])},
                      *tier_fit(&scene->power[SHADE_PHONG])};
}

/* The squared chord from n to h for Blinn, and from r to v for Phong. */
PRIMITIVE vfloat sun_spread(const sunlight *sun, shade_model model, vec3 normal,
                            vfloat inverse_length) {
    if (model == SHADE_BLINN) {
        const vec3 chord = vec3_sub_scaled(sun->halfway, normal, inverse_length);
        return vec3_dot(chord, chord);
    }
    const vfloat a = vec3_dot(normal, sun->across[0]), b = vec3_dot(normal, sun->across[1]);
    return vmul(vmadd(a, a, vmul(b, b)), vmul(inverse_length, inverse_length));
}

PRIMITIVE vec3 shade_in_sun(const sunlight *sun, shade_model model, vec3 normal) {
    const vfloat inverse_length = inverse_sqrt(squared_length(normal), !FAST_TIER);
    const vfloat n_dot_l = vmul(vec3_dot(normal, sun->l), inverse_length);
    const vmask lit = is_lit(n_dot_l);
    const vfloat glint = fitted_power(sun_spread(sun, model, normal, inverse_length), &sun->fit);
    const vec3 matte = vec3_add_scaled(sun->constant, sun->diffuse, vkeep(lit, n_dot_l));
    return vec3_add_scaled(matte, sun->specular, vkeep(lit, glint));
}

#endif
