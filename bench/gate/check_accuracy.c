/* Checks of a kernel's arithmetic. Each trial also gets its own length, layout and alignments, so
 * that a special-case path meets tails too. */
#include "checks.h"

#include "support/sphere.h"

enum { CLIMB_STEPS = 12 };

static void perturb(trial *t, float v[3], double step) {
    vector_store(v, add(vector_from(v), scaled(random_in_cube(&t->random), step)));
}

/* Rounding error is noise on top of a smooth envelope. Steps of every size, from the worst input
 * so far, find the envelope's peak and then an unlucky rounding on it. */
static void climb(const check_context *c, call_setup setup) {
    trial *t = c->trial;
    for (int step = 0; step < CLIMB_STEPS && !outcome_failed(c->calls->result); step++) {
        const fragment start = t->fragments[c->calls->worst];
        for (size_t i = 0; i < t->count; i++) {
            fragment *f = &t->fragments[i];
            *f = start;
            const double reach = i == 0 ? 0 : trial_power_of_ten(t, -7.5, -1.5);
            perturb(t, f->normal, reach * length_of(vector_from(f->normal)));
            if (trial_chance(t, 0.5))
                perturb(t, f->position, reach * t->size);
            honour_assumptions(&t->kernel->assumes, f);
            harness_forget(c->calls, i);
        }
        trial_mend_fragments(t);
        harness_call(c->calls, setup);
    }
}

static void shade_trial(const check_context *c) {
    trial *t = c->trial;
    if (!harness_load_trial(c->calls, t))
        return;
    call_setup setup = random_setup(&t->random, any_layout(c), t->count);
    harness_call(c->calls, setup);
    if (c->climbs && t->kind >= VARIED_TRIAL &&
        c->calls->most_used > 0.6 * budget_used(c->calls->result->totals.worst))
        climb(c, setup);
    /* Most colours come out the same again, and those cost nothing to judge. */
    setup.mode = setup.mode == MODE_DEFAULT ? MODE_FLUSH_TO_ZERO : MODE_DEFAULT;
    if (trial_chance(t, 0.1))
        setup.mode = MODE_ROUND_UP;
    harness_call(c->calls, setup);
}

void check_simple_scenes(const check_context *c) {
    trial *t = c->trial;
    for (size_t round = 0; has_round(c, round, 60); round++) {
        trial_make_scene(t, SIMPLE_TRIAL, round == 0 ? 0 : 1, round % 3);
        trial_make_fragments(t, 64);
        shade_plainly(c);
    }
}

static void shade_builtin_scene(const check_context *c, const char *name, bool on_sphere) {
    enum { SPHERE_FRAGMENTS = 256 * 256 };
    trial *t = c->trial;
    trial_make_scene(t, SIMPLE_TRIAL, 0, ANY_LIGHT_TYPE);
    if (!builtin_scene(name, &t->scene, t->lights) || !candidate_takes_scene(t->kernel, &t->scene))
        return;
    t->count = t->scene.light_count > 8 ? 128 : 384;
    const size_t first = trial_below(t, SPHERE_FRAGMENTS - t->count);
    for (size_t i = 0; i < t->count; i++) {
        t->fragments[i] =
            on_sphere ? sphere_grid_fragment(first + i, SPHERE_FRAGMENTS) : trial_make_fragment(t);
        t->fragments[i].shininess = t->scene.material.shininess;
    }
    trial_mend_fragments(t);
    shade_trial(c);
}

void check_builtin_scenes(const check_context *c) {
    for (size_t i = 0; builtin_scene_name(i) && !outcome_failed(c->calls->result); i++) {
        shade_builtin_scene(c, builtin_scene_name(i), false);
        if (!outcome_failed(c->calls->result))
            shade_builtin_scene(c, builtin_scene_name(i), true);
    }
    if (!outcome_failed(c->calls->result))
        shade_builtin_scene(c, "lights-64", true);
    if (!outcome_failed(c->calls->result))
        shade_builtin_scene(c, "ranged-64", true);
}

static void shade_random_scenes(const check_context *c, trial_kind kind, double scenes) {
    trial *t = c->trial;
    for (size_t round = 0; has_round(c, round, scenes); round++) {
        const size_t most_lights = round % 16 == 1 ? 20 : round % 2 ? 4 : 1;
        const size_t light_count = round % 64 == 10 ? 0 : 1 + trial_below(t, most_lights);
        trial_make_scene(t, kind, light_count,
                         trial_chance(t, 0.5) ? ANY_LIGHT_TYPE : trial_below(t, 3));
        trial_make_fragments(t, 16 + trial_below(t, round % 16 == 2 ? 300 : 64));
        shade_trial(c);
    }
}

void check_varied_scenes(const check_context *c) { shade_random_scenes(c, VARIED_TRIAL, 1400); }

void check_extreme_scenes(const check_context *c) {
    trial *t = c->trial;
    shade_random_scenes(c, EXTREME_TRIAL, 500);
    /* With nothing but a normal to vary, a kernel may leave it unnormalised until late, and then
     * one of extreme length under a sharp highlight underflows or overflows. */
    for (size_t round = 0; has_round(c, round, 60); round++) {
        trial_make_scene(t, EXTREME_TRIAL, 1, SHADE_DIRECTIONAL);
        trial_keep_term(t, true);
        if (t->kind == EXTREME_TRIAL)
            t->scene.material.shininess = (float)trial_power_of_ten(t, 3.5, 5);
        t->count = 64;
        for (size_t i = 0; i < t->count; i++)
            t->fragments[i] = trial_make_fragment(t);
        shade_trial(c);
    }
}

static void try_round_attenuations(const check_context *c) {
    static const float later_terms[] = {0, 0.25f, 0.5f, 1};
    trial *t = c->trial;
    for (size_t n = 1; n < 144 && !outcome_failed(c->calls->result); n += stride_of(c)) {
        const size_t quarters = n / 16;
        trial_make_scene(t, SIMPLE_TRIAL, 1, SHADE_POINT);
        trial_keep_term(t, false);
        vector_store(t->lights[0].attenuation,
                     (vector){(double)quarters / 4, later_terms[n / 4 % 4], later_terms[n % 4]});
        vector_store(t->lights[0].diffuse, (vector){0.9, 0.7, 0.5});
        trial_make_fragments(t, 8);
        shade_trial(c);
    }
}

/* Any one whole shininess, spot exponent or cutoff may have a path or a table entry of its own. */
void check_whole_numbers(const check_context *c) {
    trial *t = c->trial;
    for (size_t n = 0; n <= 260 && !outcome_failed(c->calls->result); n += stride_of(c)) {
        trial_make_scene(t, SIMPLE_TRIAL, 1, trial_below(t, 2));
        trial_keep_term(t, true);
        t->scene.material.shininess = (float)n;
        trial_make_fragments(t, 19);
        shade_trial(c);
        if (n > 130 || outcome_failed(c->calls->result))
            continue;
        trial_make_scene(t, SIMPLE_TRIAL, 1, SHADE_SPOT);
        trial_keep_term(t, false);
        t->lights[0].exponent = (float)n;
        t->lights[0].cutoff = (float)(90 - n % 90);
        trial_make_fragments(t, 19);
        shade_trial(c);
    }
    try_round_attenuations(c);
}

static void visit_lights(const check_context *c, size_t light_count, size_t type, size_t count) {
    if (outcome_failed(c->calls->result))
        return;
    trial_make_scene(c->trial, PLAIN_TRIAL, light_count, type);
    trial_visit_lights(c->trial, count);
    shade_trial(c);
}

/* Equal lights round the same way at every addition, which is the worst case for a sum. A budget
 * for the plain float formula has room for a plain sum of only so many. */
static void sum_equal_lights(const check_context *c, size_t type) {
    trial *t = c->trial;
    const bool is_plain = !t->kernel->library && t->kernel->info.budget.per_exponent > 0;
    trial_make_scene(t, VARIED_TRIAL, is_plain ? 96 : SHADE_MAX_LIGHTS, type);
    for (size_t i = 1; i < t->scene.light_count; i++)
        t->lights[i] = t->lights[0];
    trial_make_fragments(t, 9);
    shade_trial(c);
}

void check_light_counts(const check_context *c) {
    static const size_t many[] = {1024, 257, 129, 513, 100, 127, 128, 255, 256, 512, 1000, 1023};
    const size_t stride = stride_of(c), limit = c->trial->kernel->assumes.max_lights;
    for (size_t count = 0; count <= 72 && !(limit && count > limit); count += stride)
        for (size_t type = 0; type <= ANY_LIGHT_TYPE; type++)
            if (count <= 17 || c->depth >= 2 || (count + type) % 2)
                visit_lights(c, count, type, count <= 17 || type == ANY_LIGHT_TYPE ? count + 3 : 9);
    for (size_t i = 0; i < COUNT_OF(many); i += stride)
        for (size_t type = 0; type <= ANY_LIGHT_TYPE; type++)
            if (i < 2 || c->depth >= 2 || (i + type) % 4 == 0)
                visit_lights(c, many[i], type, 5);
    if (c->depth >= 2)
        visit_lights(c, 260, ANY_LIGHT_TYPE, 260);
    for (size_t round = 0; has_round(c, round, 3); round++)
        sum_equal_lights(c, round % 3);
}

void check_culling(const check_context *c) {
    trial *t = c->trial;
    for (size_t round = 0; has_round(c, round, 100); round++) {
        const bool is_crowded = round % 25 == 1 && candidate_has_ranges(t->kernel);
        trial_make_patches(
            t, is_crowded ? (size_t)SHADE_MAX_LIGHTS >> trial_below(t, 4) : 1 + trial_below(t, 6),
            is_crowded || round % 4 == 0 ? 512 + trial_below(t, 64) : 64 + trial_below(t, 128));
        shade_trial(c);
    }
}
