#include "commands.h"

#include "support/escape.h"
#include "workload/workload_check.h"

#include <stdlib.h>

#define TIER_NAMES "precise|fast|textbook"

typedef struct {
    gate_settings gate;
    workload_options work;
    const char *colors_path;
    int tier; /* -1 if not given */
} validate_options;

static const char *const tier_names[] = {"precise", "fast", "textbook"};

static void repeat_option(gate_settings *gate, const char *name, const char *value) {
    if (!value)
        return;
    append_shell_word(gate->replay_options, sizeof gate->replay_options, name);
    if (value[0])
        append_shell_word(gate->replay_options, sizeof gate->replay_options, value);
}

static void describe_for_replay(validate_options *o) {
    const workload_request *request = &o->work.loading.request;
    char shininess[32], fragments[32];
    format_text(shininess, sizeof shininess, "%.9g", o->work.shininess);
    format_text(fragments, sizeof fragments, "%zu", o->work.fragments);
    repeat_option(&o->gate, "--scene", request->scene);
    repeat_option(&o->gate, "--input", request->input);
    repeat_option(&o->gate, "--shininess", isnan(o->work.shininess) ? NULL : shininess);
    repeat_option(&o->gate, "--fragments", o->work.fragments ? fragments : NULL);
    repeat_option(&o->gate, "--shading",
                  o->work.shading ? frequency_name((frequency)o->work.shading) : NULL);
    repeat_option(&o->gate, "--size", o->work.loading.size);
    repeat_option(&o->gate, "--material", request->preset);
    repeat_option(&o->gate, "--directx", request->directx ? "" : NULL);
    repeat_option(&o->gate, "--match-highlight", request->match_highlight ? "" : NULL);
    repeat_option(&o->gate, "--colors", o->colors_path);
    repeat_option(&o->gate, "--tier", o->colors_path ? tier_names[o->tier] : NULL);
}

static bool check_color_options(validate_options *o, failure *why) {
    selection *chosen = &o->gate.chosen;
    if ((o->colors_path != NULL) != (o->tier >= 0))
        return FAIL(why, "--colors and --tier go together");
    if (!o->colors_path)
        return true;
    if (chosen->kernels.count || chosen->plugins.count || chosen->model == BOTH_MODELS)
        return FAIL(why, "--colors judges a file for one model, and takes no --kernel or --plugin");
    return true;
}

static bool prepare_check(workload_check *check, validate_options *o, const workload *load,
                          failure *why) {
    if (o->colors_path && !workload_check_read_colors(check, o->colors_path, why))
        return false;
    if (o->colors_path && load->input.count == 0 && o->work.fragments == 0)
        o->work.fragments = check->color_count;
    for (shade_model model = SHADE_PHONG; model <= SHADE_BLINN; model++) {
        if (!selection_has_model(&o->gate.chosen, model))
            continue;
        if (!view_chosen_workload(&check->views[model], load, &o->work, model, why))
            return false;
        if (o->colors_path && check->color_count != check->views[model].count)
            return FAIL(why, "%s: %zu colours, but %s has %zu fragments", o->colors_path,
                        check->color_count, load->request.input, check->views[model].count);
    }
    return true;
}

static int validate_workload(validate_options *o, candidate_list *kernels, failure *why) {
    const workload_request *request = &o->work.loading.request;
    if (!loading_options_finish(&o->work.loading, MESH_WIDTH, MESH_HEIGHT, o->gate.chosen.seed,
                                why))
        return EXIT_BAD_INPUT;
    workload_check check = {0};
    workload *load = open_chosen_workload(&o->work, "eight", "random", why);
    int status = EXIT_BAD_INPUT;
    if (load && prepare_check(&check, o, load, why)) {
        if (o->colors_path) {
            kernels->count = 1;
            kernels->items[0] = (candidate){
                .info = {"colors", "file", tier_names[o->tier], "", "", .layout = SHADE_PLANES}};
            tier_budget(tier_names[o->tier], &kernels->items[0].info.budget);
        }
        describe_for_replay(o);
        o->gate.inputs = (text_list){{request->scene, request->input, o->colors_path}, 3};
        o->gate.check = workload_check_run;
        o->gate.context = &check;
        status = gate_run(&o->gate, kernels, why);
    }
    free(check.colors);
    workload_close(load);
    return status;
}

int command_validate(const char *program, int argc, char **argv, failure *why) {
    static validate_options o;
    const int model_not_given = -1;
    gate_init(&o.gate, program, "validate");
    workload_options_init(&o.work);
    o.tier = -1;
    o.gate.chosen.model = model_not_given;
    const option_spec options[] = {
        OPTIONS_FROM(o.gate.options),
        OPTIONS_FROM(o.work.options),
        OPTIONS_FROM(o.work.count_option),
        OPTION("colors", OPTION_TEXT, &o.colors_path, "FILE.csv",
               "judge these r,g,b rows, computed elsewhere (model phong unless given)"),
        OPTION("tier", OPTION_CHOICE, &o.tier, TIER_NAMES, "the budget for --colors"),
        OPTIONS_END};
    command_line line = {
        .usage = "shadebench validate [OPTION]...",
        .summary =
            "The correctness gate: hard random scenes, every length and alignment, guard pages.\n"
            "Given a scene, input or shininess, it checks that one workload instead.",
        .examples =
            "  shadebench validate --junit gate.xml --require 'avx2/*'\n"
            "  shadebench validate --plugin mine.so --kernel 'mine/*' --effort 10\n"
            "  shadebench validate --scene s.ini --input f.csv --colors gpu.csv --tier fast",
        .options = options};
    if (!options_parse(&line, argc, argv, why))
        return EXIT_BAD_INPUT;
    if (line.showed_help)
        return EXIT_PASSED;
    if (o.gate.chosen.model == model_not_given)
        o.gate.chosen.model = o.colors_path ? SHADE_PHONG : BOTH_MODELS;
    if (!check_color_options(&o, why))
        return EXIT_BAD_INPUT;
    if (o.colors_path || workload_options_given(&o.work))
        return validate_workload(&o, built_in_kernels(), why);
    return gate_run(&o.gate, built_in_kernels(), why);
}
