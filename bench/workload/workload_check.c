#include "workload_check.h"

#include "batch.h"
#include "gate/harness.h"
#include "image/image_file.h"
#include "packing.h"
#include "text/grow.h"
#include "text/table.h"
#include "workload_image.h"

static bool add_color(void *context, table_row *row, failure *why) {
    color_list *list = context;
    float(*grown)[3] = with_room(list->colors, list->count, sizeof *grown);
    if (!grown)
        return FAIL_NO_MEMORY(why);
    list->colors = grown;
    for (size_t c = 0; c < 3; c++) {
        double value;
        if (!table_number(row, c, &value, why))
            return false;
        grown[list->count][c] = (float)value;
    }
    list->count++;
    return true;
}

bool color_list_read(color_list *list, const workload *load, const char *path, failure *why) {
    static const char *const names[] = {"r|red", "g|green", "b|blue"};
    if (is_image_name(path))
        return workload_image_read_colors(load, path, &list->colors, &list->count, why);
    return table_read(path, &(table_reader){names, 3, 3, add_color, list, NULL}, why);
}

static size_t fewer(size_t a, size_t b) { return a < b ? a : b; }

static void expect_from(expectation *expected, const candidate *kernel, const workload_view *view,
                        size_t index) {
    const fragment f = workload_fragment(view, index);
    expect_variant(expected, &view->scene, view->model, kernel->assumes.variant, &f);
}

static float as_it_is(float value) { return value; }
static float from_byte(float value) { return value / 255; }
static float from_srgb(float value) { return (float)srgb_to_linear(value); }

static bool is_sample_right(const candidate *kernel, const workload_view *view,
                            const color_list *list, float (*decode)(float)) {
    enum { SAMPLES = 997 };
    const size_t count = fewer(view->count, list->count);
    bool right = true;
    for (size_t i = 0; right && i < count; i += count / SAMPLES + 1) {
        const float *stored = list->colors[i];
        const float color[3] = {decode(stored[0]), decode(stored[1]), decode(stored[2])};
        expectation expected;
        expect_from(&expected, kernel, view, i);
        right = budget_used(candidate_judge(kernel, &expected, color)) <= 1;
    }
    return right;
}

bool colors_seem_right(const candidate *kernel, const workload_view *view, const color_list *list) {
    return is_sample_right(kernel, view, list, as_it_is);
}

/* The commonest mistakes are in how the colours were saved, or named, and not in the shader. */
static void guess_mistake(outcome *result, const workload_view *view, const color_list *list) {
    candidate rough = *result->kernel;
    rough.assumes.eight_bit = true;
    rough.info.budget = (shade_budget){.base = 0x1p-5};
    workload_view other = *view;
    other.model = view->model == SHADE_PHONG ? SHADE_BLINN : SHADE_PHONG;
    if (colors_seem_right(result->kernel, view, list))
        return;
    if (colors_seem_right(result->kernel, &other, list))
        format_text(result->advice, sizeof result->advice, "the colours seem to be for --model %s",
                    model_name(other.model));
    else if (colors_seem_right(&rough, view, list))
        return;
    else if (is_sample_right(&rough, view, list, from_byte))
        format_text(result->advice, sizeof result->advice,
                    "the colours seem to run from 0 to 255; divide them by 255");
    else if (is_sample_right(&rough, view, list, from_srgb))
        format_text(result->advice, sizeof result->advice,
                    "the colours seem to have the sRGB curve; save them linear");
}

void check_colors(outcome *result, const workload_view *view, const color_list *list) {
    if (!candidate_check_scene(result->kernel, &view->scene, &result->reason)) {
        result->verdict = VERDICT_SKIPPED;
        return;
    }
    result->wrong.call_count = fewer(view->count, list->count);
    for (size_t i = 0; i < result->wrong.call_count; i++, result->pulse.beats++) {
        expectation expected;
        expect_from(&expected, result->kernel, view, i);
        if (budget_used(outcome_judge(result, &expected, list->colors[i], view->has, i)) > 1)
            wrong_span_add(&result->wrong, i);
    }
    if (outcome_failed(result))
        guess_mistake(result, view, list);
}

size_t check_bytes_per_fragment(const workload_view *view) {
    shade_fragments_ex buffers = {0};
    return arrange_buffers(&buffers, NULL, 0, view, true) * sizeof(float) + sizeof(judged_color);
}

typedef struct {
    const workload_view *view;
    outcome *result;
    size_t first;
} call_source;

static fragment fragment_for_kernel(const void *context, size_t index) {
    const call_source *from = context;
    fragment f = workload_fragment(from->view, from->first + index);
    honour_assumptions(&from->result->kernel->assumes, &f);
    from->result->pulse.beats++;
    return f;
}

/* As a trial, a small workload's failure can be shrunk whatever its kind. */
static bool load_as_trial(harness *calls, const call_source *from) {
    trial *t = &calls->result->trial;
    t->kind = VARIED_TRIAL;
    t->scene = from->view->scene;
    for (size_t i = 0; i < t->scene.light_count; i++)
        t->lights[i] = t->scene.lights[i];
    t->scene.lights = t->lights;
    t->has = from->view->has;
    t->count = from->view->count;
    for (size_t i = 0; i < t->count; i++)
        t->fragments[i] = fragment_for_kernel(from, i);
    return harness_load_trial(calls, t);
}

void check_kernel_on_workload(outcome *result, const workload_view *view, size_t call_size) {
    if (!kernel_suits(result->kernel, view, &result->reason)) {
        result->verdict = VERDICT_SKIPPED;
        return;
    }
    harness calls = {.result = result};
    call_source from = {view, result, 0};
    for (; from.first < view->count && !outcome_failed(result); from.first += call_size) {
        const size_t count = fewer(view->count - from.first, call_size);
        calls.first_index = from.first;
        if (view->count <= MAX_TRIAL_FRAGMENTS)
            load_as_trial(&calls, &from);
        else
            harness_load(&calls, &view->scene, view->has,
                         (fragment_list){fragment_for_kernel, &from, count});
        harness_try_setups(&calls, count);
    }
    if (!outcome_failed(result))
        harness_close(&calls);
}
