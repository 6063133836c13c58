/* The loops around the lighting equation. A kernel file makes its choices (choices.h), includes
 * this, and declares a kernel whose code is KERNEL_BODY. */
#ifndef SHADE_LIGHTING_KERNEL_BODY_H
#define SHADE_LIGHTING_KERNEL_BODY_H

#include "kernel.h"
#include "light.h"

#include <assert.h>

static_assert((int)WIDTH <= (int)MAX_WIDTH, "the tail's padded copies must hold one vfloat");

PRIMITIVE void add_run(vec3 sums[], shading how, const surface surfaces[], size_t filled,
                       const light_run *run, light_kind kind) {
    for (const scene_light *light = run->begin; light < run->end; light++)
        for (size_t i = 0; i < filled; i++)
            add_light(&sums[i], how, &surfaces[i], light, kind);
}

PRIMITIVE vec3 unlit_color(shading how, const surface *s) {
    if (!how.has_material)
        return vec3_set(how.scene->constant);
    return vec3_add(vec3_set(how.scene->emission), reflectance(how, s, how.scene->ambient));
}

PRIMITIVE void shade_tile(shading how, const shade_fragments *fragments, size_t first,
                          size_t filled, bool stream) {
    surface surfaces[TILE];
    vec3 colors[TILE], sums[TILE];
    for (size_t i = 0; i < filled; i++) {
        load_surface(&surfaces[i], how, fragments, first + i * WIDTH);
        colors[i] = unlit_color(how, &surfaces[i]);
    }
    const light_run *end = how.scene->runs + how.scene->run_count;
    for (const light_run *run = how.scene->runs; run < end; run++) {
        for (size_t i = 0; i < filled; i++)
            sums[i] = vec3_splat(vset(0));
        if (run->kind == LIGHT_POINT)
            add_run(sums, how, surfaces, filled, run, LIGHT_POINT);
        else if (run->kind == LIGHT_DIRECTIONAL)
            add_run(sums, how, surfaces, filled, run, LIGHT_DIRECTIONAL);
        else
            add_run(sums, how, surfaces, filled, run, LIGHT_GENERAL);
        for (size_t i = 0; i < filled; i++)
            colors[i] = vec3_add(colors[i], sums[i]);
    }
    for (size_t i = 0; i < filled; i++)
        vec3_store(fragments->color, fragments->layout, first + i * WIDTH, colors[i], stream);
}

/* A coarse length barely moves Phong's chord, but tilts Blinn's l + v, and the power multiplies
 * that by sqrt(s). A low or unknown exponent needs cosines near 0, which a chord gives coarsely. */
PRIMITIVE bool needs_refining(const shade_scene *scene, shade_model model, bool shortcut) {
    const double tolerated_root = 2.6e-3 / COARSE_ERROR;
    const double tolerated = tolerated_root * tolerated_root;
    const double budget_keeps_pace_from = 1000;
    return !FAST_TIER || !shortcut ||
           (model == SHADE_BLINN && tolerated < budget_keeps_pace_from &&
            scene->shininess > tolerated);
}

PRIMITIVE void shade_all(const kernel_job *job, const shade_fragments *buffers, shade_model model,
                         bool has_material, bool shortcut) {
    /* Local copies: the compiler must assume that a vector store could change the originals. */
    const shade_fragments fragments = *buffers;
    const bool stream = job->stream;
    const shading how = {job->scene, model, has_material, shortcut,
                         needs_refining(job->scene, model, shortcut)};
    for (size_t first = 0; first < fragments.count; first += (size_t)TILE * WIDTH) {
        size_t left = (fragments.count - first) / WIDTH;
        shade_tile(how, &fragments, first, TILE > 1 && left < TILE ? left : TILE, stream);
    }
}

PRIMITIVE void shade_with_model(const kernel_job *job, const shade_fragments *fragments,
                                shade_model model) {
    bool shortcut = !fragments->shininess && has_shortcut(job->scene, model);
    if (fragments->albedo[0] || fragments->shininess)
        shade_all(job, fragments, model, true, shortcut);
    else if (shortcut)
        shade_all(job, fragments, model, false, true);
    else
        shade_all(job, fragments, model, false, false);
}

static void shade_fragments_in_vectors(const kernel_job *job, const shade_fragments *fragments) {
    assert(fragments->count % WIDTH == 0);
    if (job->model == SHADE_PHONG)
        shade_with_model(job, fragments, SHADE_PHONG);
    else
        shade_with_model(job, fragments, SHADE_BLINN);
    if (job->stream)
        native_finish_streaming();
}

#define KERNEL_BODY {shade_fragments_in_vectors, WIDTH}

#endif
