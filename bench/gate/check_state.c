/* Checks that a call's colours depend on its arguments alone, and on no call before it. */
#include "checks.h"

#include <stddef.h>
#include <stdlib.h>

#if defined(__GLIBC__)
#include <malloc.h>
#elif defined(__APPLE__)
#include <malloc/malloc.h>
#endif

static void call_again(const check_context *c, call_setup setup) {
    c->calls->purpose = "calling it again";
    harness_call(c->calls, setup);
    if (c->calls->changed > 0)
        outcome_fail(c->calls->result, "the same input gave different colours");
}

/* Changes one attribute of one fragment, which a kernel that samples its inputs to recognise them
 * would miss. */
static void change_fragment(const check_context *c, size_t index) {
    trial *t = c->trial;
    const fragment other = trial_make_fragment(t);
    fragment *f = &t->fragments[index];
    switch (trial_below(t, 3)) {
    case 0:
        memcpy(f->position, other.position, sizeof f->position);
        break;
    case 1:
        memcpy(f->normal, other.normal, sizeof f->normal);
        break;
    default:
        memcpy(f->albedo, other.albedo, sizeof *f - offsetof(fragment, albedo));
    }
    harness_forget(c->calls, index);
}

/* Past where a 16-bit count of calls would wrap. */
static void call_many_times(const check_context *c) {
    const size_t calls = c->depth >= 2 ? 66000 : 300;
    harness *h = c->calls;
    if (!load_plain_trial(c, 1, 1) || c->trial->kernel->assumes.multiple > 16)
        return;
    h->purpose = "after many calls";
    harness_try_setup(h, 1, 0);
    if (!harness_lay_out(h, numbered_setup(0, own_layout(c), 1)))
        return;
    float *red = color_at(&h->buffers.fragments, 0, 0);
    const double deadline =
        seconds_now() + 0.25; /* each call may be a hand-over to other threads */
    for (size_t i = 0; i < calls && (i % 256 || seconds_now() < deadline); i++) {
        *red = NAN;
        binding_shade(&h->bound, &h->buffers.fragments);
        h->result->pulse.beats++;
        if (float_bits(*red) != float_bits(h->judged[0].color[0]))
            break;
    }
    harness_inspect(h);
}

void check_repeats(const check_context *c) {
    trial *t = c->trial;
    for (size_t round = 0; has_round(c, round, 6); round++) {
        c->calls->purpose = NULL;
        if (!load_plain_trial(c, 1 + round % 3, round % 2 ? 67 : 256))
            return;
        call_setup setup = numbered_setup(0, own_layout(c), t->count);
        harness_call(c->calls, setup);
        for (size_t repeat = 0; repeat < 12; repeat++) {
            setup.fill = (color_fill)(repeat / 4);
            call_again(c, setup);
        }
        c->calls->purpose = "new data at the same addresses";
        for (size_t change = 0; change < 12 && !outcome_failed(c->calls->result); change++) {
            for (size_t i = 0; i < (change < 2 ? t->count : 1); i++)
                change_fragment(c, change < 2 ? i : trial_below(t, t->count));
            setup.fill = (color_fill)(change % 3);
            harness_call(c->calls, setup);
        }
    }
    call_many_times(c);
}

static shade_model other_model(const check_context *c) {
    return c->trial->model == SHADE_PHONG ? SHADE_BLINN : SHADE_PHONG;
}

/* Its colours belong to the other model's outcome, so they are not looked at. */
static void call_other_model(const check_context *c, binding *bound) {
    failure why;
    if (candidate_has_model(c->trial->kernel, other_model(c)) &&
        harness_lay_out(c->calls, numbered_setup(0, own_layout(c), c->trial->count)) &&
        binding_change(bound, &c->trial->scene, other_model(c), &why))
        binding_shade(bound, &c->calls->buffers.fragments);
}

static void name_change(const check_context *c, const char *field) {
    static char purpose[80];
    format_text(purpose, sizeof purpose, "after one field of the scene changed (%s)", field);
    c->calls->purpose = purpose;
}

static void change_floats(const check_context *c, const char *field, float *values, size_t count) {
    name_change(c, field);
    for (size_t i = 0; i < count && !outcome_failed(c->calls->result); i++) {
        values[i] = 0.7f * values[i] + 0.11f;
        shade_plainly(c);
    }
}

static void toggle(const check_context *c, const char *field, int *flag) {
    name_change(c, field);
    for (int i = 0; i < 2 && !outcome_failed(c->calls->result); i++) {
        *flag = !*flag;
        shade_plainly(c);
    }
}

static void change_light(const check_context *c, shade_light_ex *light) {
    const candidate *kernel = c->trial->kernel;
    change_floats(c, "a light's position", light->position, 3);
    change_floats(c, "a light's direction", light->direction, 3);
    change_floats(c, "a light's ambient", light->ambient, 3);
    change_floats(c, "a light's diffuse", light->diffuse, 3);
    change_floats(c, "a light's specular", light->specular, 3);
    change_floats(c, "a light's attenuation", light->attenuation, 3);
    change_floats(c, "exponent", &light->exponent, 1);
    toggle(c, "attenuate_ambient", &light->attenuate_ambient);
    if (candidate_has_ranges(kernel)) {
        change_floats(c, "range", &light->range, light->range > 0);
        toggle(c, "has_inner_cutoff", &light->has_inner_cutoff);
        change_floats(c, "inner_cutoff", &light->inner_cutoff, 1);
    }
    change_floats(c, "cutoff", &light->cutoff, light->cutoff > 0);
}

static void change_every_field(const check_context *c, size_t light_count, size_t type) {
    trial *t = c->trial;
    shade_scene_desc_ex *scene = &t->scene;
    trial_make_scene(t, PLAIN_TRIAL, light_count, type);
    /* The last light is made to outshine the rest, and to be valid as any type. */
    shade_light_ex *last = &t->lights[scene->light_count - 1];
    const float power = (float)scene->light_count / 2;
    *last = (shade_light_ex){.type = last->type,
                             .position = {1, -2, 2.5f},
                             .direction = {-1, 2, -2},
                             .ambient = {power / 2, power / 3, power / 4},
                             .diffuse = {power, power, power},
                             .specular = {power, power, power},
                             .attenuation = {1, 0.2f, 0.1f},
                             .cutoff = 35,
                             .exponent = 2};
    if (candidate_has_ranges(t->kernel)) {
        last->range = 8;
        last->inner_cutoff = 15;
    }
    t->has.shininess = false;
    trial_make_fragments(t, 32);
    c->calls->purpose = NULL;
    shade_plainly(c);

    change_floats(c, "ambient", scene->ambient, 3);
    change_floats(c, "viewer", scene->viewer, 3);
    change_floats(c, "the material's ambient", scene->material.ambient, 3);
    change_floats(c, "the material's diffuse", scene->material.diffuse, 3);
    change_floats(c, "the material's specular", scene->material.specular, 3);
    change_floats(c, "the material's emission", scene->material.emission, 3);
    if (!t->kernel->assumes.local_viewer)
        toggle(c, "distant_viewer", &scene->distant_viewer);
    if (outcome_failed(c->calls->result))
        return;
    name_change(c, "shininess");
    scene->material.shininess *= 1.5f;
    for (size_t i = 0; i < t->count; i++)
        t->fragments[i].shininess = scene->material.shininess;
    shade_plainly(c);
    change_light(c, last);
    name_change(c, "a light's type");
    for (size_t i = 0; i < 3 && !outcome_failed(c->calls->result); i++) {
        if (assumptions_allow_type(&t->kernel->assumes, (shade_light_type)i))
            last->type = (shade_light_type)i;
        shade_plainly(c);
    }
    name_change(c, "light_count");
    for (size_t i = 0; i < 2 && !outcome_failed(c->calls->result); i++) {
        scene->light_count = i == 0 ? scene->light_count - 1 : scene->light_count + 1;
        shade_plainly(c);
    }
}

void check_changed_scenes(const check_context *c) {
    static const size_t light_counts[] = {1, 2, 9, 1, 1, 20};
    static const size_t types[] = {SHADE_SPOT,  SHADE_POINT,       SHADE_SPOT,
                                   SHADE_POINT, SHADE_DIRECTIONAL, SHADE_POINT};
    for (size_t round = 0; round < COUNT_OF(types) && has_round(c, round, 3); round++)
        change_every_field(c, light_counts[round], types[round]);

    c->calls->purpose = "after the model changed";
    for (size_t round = 0; has_round(c, round, 3); round++) {
        if (!load_plain_trial(c, 1 + round % 3, 32))
            return;
        call_other_model(c, &c->calls->bound);
        shade_plainly(c);
    }
}

void check_two_scenes(const check_context *c) {
    enum { MOST_OTHERS = 20 };
    outcome *result = c->calls->result;
    trial *second = malloc(sizeof *second);
    if (!second) {
        outcome_fail(result, "out of memory");
        return;
    }
    binding others[MOST_OTHERS];
    c->calls->purpose = "while other scenes were prepared too";
    for (size_t round = 0; has_round(c, round, 4); round++) {
        if (!load_plain_trial(c, 2, 35))
            break;
        trial_copy(second, c->trial);
        const size_t wanted = round % 4 == 1 ? MOST_OTHERS : 1;
        size_t opened = 0;
        failure why;
        for (; opened < wanted; opened++) {
            trial_make_scene(second, PLAIN_TRIAL, 1 + (round + opened) % 3, ANY_LIGHT_TYPE);
            if (!binding_open(&others[opened], result->kernel, &second->scene, result->model,
                              &why)) {
                outcome_fail(result, "%s", why.message);
                break;
            }
        }
        harness_try_setup(c->calls, 35, 0);
        if (opened > 0 && round % 2 == 0)
            call_other_model(c, &others[0]);
        else if (opened > 0 && !outcome_failed(result))
            binding_shade(&others[0], &c->calls->buffers.fragments);
        harness_try_setup(c->calls, 35, 0);
        while (opened > 0 && !outcome_failed(result))
            binding_close(&others[--opened]);
        harness_try_setup(c->calls, 35, 0);
    }
    free(second);
}

/* 0 where the C library cannot say. */
static size_t heap_in_use(void) {
#if defined(__GLIBC__) && __GLIBC__ * 100 + __GLIBC_MINOR__ >= 233
    const struct mallinfo2 heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
#elif defined(__APPLE__)
    return mstats().bytes_used;
#else
    return 0;
#endif
}

void check_leaks(const check_context *c) {
    enum { ROUNDS = 64, SMALLEST_BLOCK = 16 };
    if (!c->trial->kernel->plugin_path || !load_plain_trial(c, 3, 16))
        return;
    size_t before = 0;
    /* The first half lets the allocator's caches, and any of the kernel's, fill up. */
    for (size_t round = 0; round < (size_t)2 * ROUNDS; round++) {
        if (round == ROUNDS)
            before = heap_in_use();
        shade_plainly(c);
    }
    if (!outcome_failed(c->calls->result) &&
        heap_in_use() >= before + (size_t)ROUNDS * SMALLEST_BLOCK)
        outcome_warn(c->calls->result,
                     "it leaks memory: release does not free all that prepare and shade allocate");
}
