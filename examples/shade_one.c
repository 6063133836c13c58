/* cc shade_one.c $(pkg-config --cflags --libs shade) */
#include <shade/shade.h>
#include <stdio.h>

int main(void) {
    shade_light sun = {.type = SHADE_DIRECTIONAL, .direction = {0, 0, -1}, .diffuse = {1, 1, 1}};
    shade_scene_desc desc = {.viewer = {0, 0, 5}, .lights = &sun, .light_count = 1};
    desc.material = (shade_material){.diffuse = {1, 0.5f, 0.25f}, .shininess = 32};
    shade_scene *scene;
    if (shade_scene_create(&desc, &scene, NULL) != SHADE_OK)
        return 1;

    float position[3] = {0, 0, 0}, normal[3] = {0, 0.6f, 0.8f}, color[3] = {0};
    shade_fragments one = {SHADE_INTERLEAVED, 1, {position}, {normal}, {NULL}, NULL, {color}};
    shade_status status = shade_run(NULL, scene, SHADE_BLINN, &one);
    printf("%.3f %.3f %.3f\n", color[0], color[1], color[2]);
    shade_scene_destroy(scene);
    return status != SHADE_OK;
}
