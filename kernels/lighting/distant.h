/* Directional lights and a distant viewer, where a colour depends on the normal alone. So little
 * work is left that the general loops' bookkeeping, not memory, would set the pace. */
#ifndef SHADE_LIGHTING_DISTANT_H
#define SHADE_LIGHTING_DISTANT_H

#include "light.h"

PRIMITIVE bool suits_distant_path(const shade_scene *scene) {
    return !scene->reads_positions && scene->run_count == 1;
}

/* With h known in advance Blinn too comes down to a chord, so `power` is Phong's for both models.
 */
PRIMITIVE vec3 shade_distant(const shade_scene *scene, shade_model model, power_method power,
                             vec3 normal) {
    const shading by_chord = {.scene = scene, .model = SHADE_PHONG, .power = power};
    const vfloat normal2 = squared_length(normal);
    const vfloat inverse_length = inverse_sqrt(normal2, !FAST_TIER || power != BY_SHORTCUT);
    const vec3 mirrored =
        mirror(vec3_sub(vec3_splat(vset(0)), vec3_set(scene->viewer)), normal, normal2);

    vec3 color = vec3_set(scene->constant);
    const scene_light *light = scene->runs[0].begin;
    do {
        const vec3 l = vec3_set(light->place);
        const vfloat n_dot_l = vmul(vec3_dot(normal, l), inverse_length);
        const vmask lit = is_lit(n_dot_l);
        if (SKIP == SKIP_UNLIT && !vany(lit))
            continue;
        const vec3 chord = model == SHADE_PHONG
                               ? vec3_sub(mirrored, l)
                               : vec3_sub_scaled(vec3_set(light->halfway), normal, inverse_length);
        const highlight h = {.spread = vec3_dot(chord, chord)};
        color = vec3_add_scaled(color, vec3_set(light->diffuse), vkeep(lit, n_dot_l));
        if (SKIP == SKIP_DULL && is_dull(&h, by_chord, lit))
            continue;
        color = vec3_add_scaled(
            color, vec3_set(light->specular),
            vkeep(lit, specular_factor(&h, by_chord, vset(scene->shininess), vset(1))));
    } while (++light < scene->runs[0].end);
    return color;
}

#endif
