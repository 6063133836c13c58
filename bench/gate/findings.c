#include "findings.h"

#include "support/escape.h"
#include "support/output.h"
#include "support/text_table.h"

#include <inttypes.h>
#include <unistd.h>

size_t count_verdicts(const findings *found, verdict wanted) {
    size_t count = 0;
    for (size_t i = 0; i < found->count; i++)
        count += found->outcomes[i].verdict == wanted;
    return count;
}

void describe_worst_input(const outcome *result, char text[DESCRIPTION_SIZE]) {
    const judged_fragment *s = &result->worst;
    const float *p = s->input.position, *n = s->input.normal;
    text[0] = '\0';
    if (result->totals.judged > 0)
        format_text(text, DESCRIPTION_SIZE,
                    "fragment %zu: position %.9g %.9g %.9g, normal %.9g %.9g %.9g, shininess %.9g, "
                    "%zu light%s: got %.9g %.9g %.9g, expected %.9g %.9g %.9g",
                    s->index + 1, p[0], p[1], p[2], n[0], n[1], n[2], s->input.shininess,
                    s->scene.light_count, plural(s->scene.light_count), s->color[0], s->color[1],
                    s->color[2], s->expected[0], s->expected[1], s->expected[2]);
}

void describe_replay(const gate_settings *settings, const outcome *result,
                     char text[DESCRIPTION_SIZE]) {
    format_text(text, DESCRIPTION_SIZE, "%s", settings->command);
    if (result->kernel->plugin_path) {
        append_shell_word(text, DESCRIPTION_SIZE, "--plugin");
        append_shell_word(text, DESCRIPTION_SIZE, result->kernel->plugin_path);
    }
    for (size_t i = 0; candidate_is_users(result->kernel) && i < settings->chosen.assumed.count;
         i++) {
        append_shell_word(text, DESCRIPTION_SIZE, "--assume");
        append_shell_word(text, DESCRIPTION_SIZE, settings->chosen.assumed.items[i]);
    }
    if (candidate_has_code(result->kernel))
        append_text(text, DESCRIPTION_SIZE, " --kernel %s", result->kernel->info.name);
    append_text(text, DESCRIPTION_SIZE, " --model %s --seed %" PRIu64, model_name(result->model),
                settings->chosen.seed);
    if (settings->effort != 1)
        append_text(text, DESCRIPTION_SIZE, " --effort %.15g", settings->effort);
    if (settings->replay_options[0])
        append_text(text, DESCRIPTION_SIZE, " %s", settings->replay_options);
}

static void add_row(text_table *table, const outcome *o) {
    const tally *t = &o->totals;
    const bool has_figures = t->judged > 0;
    text_cell(table, "%s", o->kernel->info.name);
    text_cell(table, "%s", model_name(o->model));
    text_number(table, "%.1e", has_figures ? t->worst.error : NAN);
    text_number(table, "%.1e", has_figures ? t->worst.budget : NAN);
    if (has_figures && budget_used(t->worst) >= 100)
        text_cell(table, ">9999%%");
    else
        text_number(table, "%.0f%%", has_figures ? 100 * budget_used(t->worst) : NAN);
    text_number(table, "%.1f%%", 100 * tally_allowance_share(t));
    text_cell(table, "%s", outcome_failed(o) ? "FAIL" : verdict_name(o->verdict));
    text_cell(table, "%s",
              o->verdict == VERDICT_SKIPPED              ? o->reason.message
              : o->kernel->execution == SHADE_TRANSLATED ? "translated"
                                                         : "");
}

static void print_table(const text_printer *to, const findings *found) {
    static const text_column columns[] = {
        {"kernel", CELL_NAME, 0},        {"model", CELL_NAME, 0},  {"worst\nerror", CELL_NUMBER, 2},
        {"its\nbudget", CELL_NUMBER, 3}, {"used", CELL_NUMBER, 0}, {"allowed", CELL_NUMBER, 1},
        {"verdict", CELL_NAME, 0},       {"", CELL_PROSE, 0}};
    text_table table = text_table_start(columns, COUNT_OF(columns));
    for (size_t i = 0; i < found->count; i++)
        add_row(&table, &found->outcomes[i]);
    text_table_print(&table, to);
    text_paragraph(to,
                   "used: worst error / its budget. allowed: passed only by an edge's allowance.");
}

/* What holds for both of a kernel's models is said once. */
static void print_notes(const text_printer *to, const findings *found) {
    for (const outcome *o = found->outcomes; o < found->outcomes + found->count; o++) {
        const bool is_second = o > found->outcomes && o[-1].kernel == o->kernel;
        char words[ASSUMPTIONS_TEXT_SIZE];
        assumptions_text(&o->kernel->assumes, words);
        if (words[0] && !is_second)
            text_paragraph(to, "%s assumes %s.", o->kernel->info.name, space_commas(words).text);
        if (o->warnings[0] && !(is_second && strcmp(o[-1].warnings, o->warnings) == 0))
            text_paragraph(to, "warning: %s: %s.", o->kernel->info.name, o->warnings);
    }
}

enum { DETAIL_INDENT = 10 };

static bool save_failure(const text_printer *to, const gate_settings *settings,
                         const outcome *result, failure *why) {
    const bool is_file = !candidate_has_code(result->kernel);
    if (is_file ? result->totals.over_budget == 0 : !result->reproduces) {
        text_definition(to, "saved:", DETAIL_INDENT,
                        "nothing, since no scene file and CSV were found that fail by themselves");
        return true;
    }
    char name[128], stem[PATH_SIZE], text[3 * PATH_SIZE];
    format_text(name, sizeof name, "%s-%s-seed%" PRIu64, result->kernel->info.name,
                model_name(result->model), settings->chosen.seed);
    make_file_name(name);
    format_text(stem, sizeof stem, "%s/%s", settings->save_folder, name);
    if (!save_failure_files(result, stem, why))
        return false;
    format_text(text, sizeof text, "%s.ini and %s.csv, for --scene and --input", stem, stem);
    if (is_file)
        append_text(text, sizeof text, ", and %s-colors.csv for --colors", stem);
    else if (saved_rows(result) < result->call_count)
        append_text(text, sizeof text, ", with --fragments %zu", result->call_count);
    text_definition(to, "saved:", DETAIL_INDENT, text);
    return true;
}

static bool print_failed(const text_printer *terminal, const findings *found, const outcome *result,
                         failure *why) {
    /* In a log each stays on one line, to be searched for. */
    text_printer to = *terminal;
    if (!isatty(fileno(to.stream)))
        to.width = 4 * DESCRIPTION_SIZE;
    char text[DESCRIPTION_SIZE];
    fputc('\n', to.stream);
    text_paragraph(&to, "FAIL %s %s: %s", result->kernel->info.name, model_name(result->model),
                   result->reason.message);
    describe_worst_input(result, text);
    if (result->totals.over_budget > 0)
        text_definition(&to, "worst:", DETAIL_INDENT, text);
    if (result->advice[0])
        text_definition(&to, "hint:", DETAIL_INDENT, result->advice);
    if (result->kernel->execution == SHADE_UNAVAILABLE)
        return true;
    describe_replay(found->settings, result, text);
    fputs("  replay: ", to.stream);
    write_terminal_text(to.stream, text);
    fputc('\n', to.stream);
    return !found->settings->save_folder || save_failure(&to, found->settings, result, why);
}

bool findings_print(const findings *found, failure *why) {
    const gate_settings *settings = found->settings;
    const bool stdout_taken =
        output_is_stdout(settings->csv_path) || output_is_stdout(settings->junit_path);
    const text_printer to = text_printer_for(stdout_taken ? stderr : stdout, TEXT_PLAIN);
    print_table(&to, found);
    print_notes(&to, found);
    bool saved = true;
    for (const outcome *o = found->outcomes; o < found->outcomes + found->count; o++)
        if (outcome_failed(o))
            saved &= print_failed(&to, found, o, why);
    fprintf(to.stream, "\nseed %" PRIu64 "\n%zu passed, %zu failed, %zu skipped\n",
            settings->chosen.seed, count_verdicts(found, VERDICT_PASS),
            count_verdicts(found, VERDICT_FAIL), count_verdicts(found, VERDICT_SKIPPED));
    return saved;
}
