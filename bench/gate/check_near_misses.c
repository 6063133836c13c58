/* A special-case path is often chosen with a tolerance: "this axis is straight down", "this light
 * is grey". So each field in turn gets a value that only just misses a special one. */
#include "checks.h"

static const double misses[] = {1e-2, 3e-3, 8e-4, 9e-5};

enum { MISSES = COUNT_OF(misses), AXES = 6, FRAGMENTS = 19 };

/* One light, and only the term that the case is about. */
static shade_light_ex *start_case(const check_context *c, shade_light_type type, bool specular) {
    trial_make_scene(c->trial, PLAIN_TRIAL, 1, type);
    trial_keep_term(c->trial, specular);
    c->trial->has = (material_maps){0};
    return c->trial->lights;
}

/* A failed trial must be left as it is, for the report. */
static bool passes(const check_context *c) {
    trial_make_fragments(c->trial, FRAGMENTS);
    shade_plainly(c);
    return !outcome_failed(c->calls->result);
}

static bool miss_an_axis(const check_context *c, size_t which, double miss) {
    trial *t = c->trial;
    float axis[3] = {0};
    axis[which / 2] = which % 2 ? -1 : 1;
    const vector near = pick_tilted(t, vector_from(axis), miss);

    vector_store(start_case(c, SHADE_DIRECTIONAL, false)->direction, near);
    if (!passes(c))
        return false;

    shade_light_ex *spot = start_case(c, SHADE_SPOT, false);
    vector_store(spot->direction, near);
    vector_store(spot->position, scaled(near, -3));
    spot->cutoff = 20;
    spot->inner_cutoff = fminf(spot->inner_cutoff, 5);
    spot->exponent = 40;
    if (!passes(c))
        return false;

    if (t->kernel->assumes.local_viewer)
        return true;
    shade_light_ex *light = start_case(c, which % 2 ? SHADE_POINT : SHADE_DIRECTIONAL, true);
    vector_store(light->direction, pick_tilted(t, scaled(near, -1), 0.7));
    vector_store(t->scene.viewer, near);
    t->scene.distant_viewer = 1;
    t->scene.material.shininess = 60;
    return passes(c);
}

/* Nearly white, nearly grey and nearly black, in one channel. */
static bool miss_a_color(const check_context *c, size_t which, double miss) {
    static const float levels[] = {1, 0.5f, 0};
    for (size_t field = 0; field < 4; field++) {
        const bool specular = field % 2;
        shade_light_ex *light = start_case(c, (shade_light_type)(which % 3), specular);
        shade_material *material = &c->trial->scene.material;
        float *const colors[] = {light->diffuse, light->specular, material->diffuse,
                                 material->specular};
        for (size_t channel = 0; channel < 3; channel++)
            colors[field][channel] =
                levels[which / 2] + (channel == (which + field) % 3 ? (float)miss : 0);
        if (!passes(c))
            return false;
    }
    return true;
}

static bool miss_a_number(const check_context *c, size_t which, double miss) {
    static const float wholes[AXES] = {1, 2, 4, 8, 16, 32};
    start_case(c, SHADE_POINT, true);
    c->trial->scene.material.shininess = wholes[which] * (float)(1 + miss);
    if (!passes(c))
        return false;

    start_case(c, SHADE_SPOT, false)->exponent = (float)((double)(which % 3) + miss);
    if (!passes(c))
        return false;

    float *terms = start_case(c, SHADE_POINT, false)->attenuation;
    vector_store(terms, which < 3 ? (vector){1, 0, 0} : (vector){0, 0, 1});
    terms[which % 3] += (float)miss;
    return passes(c);
}

void check_near_misses(const check_context *c) {
    for (size_t n = 0; n < (size_t)AXES * MISSES; n += stride_of(c)) {
        const size_t which = n % AXES;
        const double miss = misses[n / AXES];
        if (!miss_an_axis(c, which, miss) || !miss_a_color(c, which, miss) ||
            !miss_a_number(c, which, miss))
            return;
    }
}
