/* A plugin with one kernel: the whole model, in double precision, one fragment at a time.
 * cc -O2 -shared -fPIC -I kernels/include examples/plugin.c -lm -o mine.so */
#include <math.h>
#include <shade/plugin.h>

static double dot(const double a[3], const double b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/* Stores the direction of `to - from`, or zero if it has none. Returns the length. */
static double direction(double unit[3], const float to[3], const float from[3]) {
    for (int i = 0; i < 3; i++)
        unit[i] = (double)to[i] - from[i];
    double length = sqrt(dot(unit, unit));
    length = length > 1e-30 ? length : 0;
    for (int i = 0; i < 3; i++)
        unit[i] = length > 0 ? unit[i] / length : 0;
    return length;
}

static const float origin[3] = {0, 0, 0};

/* Attenuation times the spot factor. Sets `l`, the direction to the light. */
static double reach(const shade_light *light, const float position[3], double l[3]) {
    double back[3];
    direction(back, origin, light->direction);
    if (light->type == SHADE_DIRECTIONAL) {
        direction(l, origin, light->direction);
        return 1;
    }
    const float *k = light->attenuation;
    const double d = direction(l, light->position, position), degrees = acos(-1) / 180;
    if (d == 0)
        return light->type == SHADE_POINT && k[0] > 0 ? 1 / k[0] : 0;
    double spot = 1;
    if (light->type == SHADE_SPOT)
        spot = dot(l, back) < cos(light->cutoff * degrees) ? 0 : pow(dot(l, back), light->exponent);
    return spot / (k[0] + k[1] * d + k[2] * d * d);
}

static double highlight(const shade_plugin_job *job, const double n[3], const double l[3],
                        const double v[3]) {
    const double h[3] = {l[0] + v[0], l[1] + v[1], l[2] + v[2]};
    if (dot(v, v) == 0 || (job->model == SHADE_BLINN && dot(h, h) < 1e-28))
        return 0;
    double cosine = job->model == SHADE_PHONG ? 2 * dot(n, l) * dot(n, v) - dot(l, v)
                                              : dot(n, h) / sqrt(dot(h, h));
    return pow(fmax(cosine, 0), job->scene->material.shininess);
}

static void shade(const shade_plugin_job *job, const shade_fragments *fragments) {
    const shade_scene_desc *scene = job->scene;
    const shade_material *m = &scene->material;
    for (size_t i = 0; i < fragments->count; i++) {
        const float *position = fragments->position[0] + 3 * i;
        double n[3], v[3], l[3], color[3];
        direction(n, fragments->normal[0] + 3 * i, origin);
        direction(v, scene->viewer, scene->distant_viewer ? origin : position);
        for (int c = 0; c < 3; c++)
            color[c] = m->emission[c] + (double)m->ambient[c] * scene->ambient[c];

        for (size_t j = 0; j < scene->light_count; j++) {
            const shade_light *light = &scene->lights[j];
            const double strength = reach(light, position, l), diffuse = fmax(dot(n, l), 0);
            const double specular = diffuse > 0 ? highlight(job, n, l, v) : 0;
            const double ambient = light->attenuate_ambient ? strength : 1;
            for (int c = 0; c < 3; c++)
                color[c] += ambient * m->ambient[c] * light->ambient[c] +
                            strength * (diffuse * m->diffuse[c] * light->diffuse[c] +
                                        specular * m->specular[c] * light->specular[c]);
        }
        for (int c = 0; c < 3; c++)
            fragments->color[0][3 * i + c] = (float)color[c];
    }
}

const shade_plugin *shade_plugin_entry(void) {
    static const shade_plugin_kernel kernels[] = {
        {.name = "mine/double", .tier = "precise", .shade = shade, .layout = SHADE_INTERLEAVED}};
    static const shade_plugin plugin = {SHADE_PLUGIN_VERSION, 1, kernels};
    return &plugin;
}
