/* The two loops over point lights, on their own, for estimate_neon.py to find. */
#include "lighting/kernel_body.h"

void point_lights(vec3 *color, const shade_scene *scene, const surface *prepared, light_run run);

void point_lights(vec3 *color, const shade_scene *scene, const surface *prepared, light_run run) {
    const shading how = {scene, MODEL, false, BY_SHORTCUT, !FAST_TIER};
    const surface s = *prepared;
    vec3 sum = *color;
    run.kind = LIGHT_POINT;
    add_run(&sum, how, &s, 1, run);
    *color = sum;
}
