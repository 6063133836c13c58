/* A comparison as a table, CSV or Markdown. */
#include "comparison.h"

#include "support/escape.h"
#include "support/output.h"
#include "support/text_table.h"

#include <math.h>
#include <string.h>

static const char *const status_names[CHANGE_KINDS] = {"same", "faster", "uncertain", "untimed",
                                                       "new",  "slower", "failed",    "missing"};

enum { CASE_SIZE = 1024 };

static const result_row *either_row(const compared_row *pair) {
    return pair->after ? pair->after : pair->before;
}

static const char *failure_of(const compared_row *pair) {
    return pair->status == CHANGE_FAILED ? pair->after->failure : "";
}

static void write_csv_number(FILE *stream, double value) {
    if (!isnan(value))
        fprintf(stream, value == floor(value) ? "%.0f" : "%.7g", value);
    fputc(',', stream);
}

static void write_csv(FILE *stream, const comparison *c) {
    fputs(
        "cpu,kernel,model,scene,input,shading,shininess,fragments,threads,old,new,ratio,ratio_low,"
        "ratio_high,status,packing,assumes,failure\r\n",
        stream);
    for (const compared_row *pair = c->rows; pair < c->rows + c->count; pair++) {
        const result_row *row = either_row(pair);
        const char *const texts[] = {row->cpu,   row->kernel, row->model,
                                     row->scene, row->input,  row->shading};
        const double numbers[] = {row->shininess,  row->fragments,  row->threads,
                                  pair->old_value, pair->new_value, pair->ratio.middle,
                                  pair->ratio.low, pair->ratio.high};
        for (size_t i = 0; i < COUNT_OF(texts); i++) {
            write_csv_text(stream, texts[i]);
            fputc(',', stream);
        }
        for (size_t i = 0; i < COUNT_OF(numbers); i++)
            write_csv_number(stream, numbers[i]);
        fputs(status_names[pair->status], stream);
        const char *const later_texts[] = {row->packing, row->assumes, failure_of(pair)};
        for (size_t i = 0; i < COUNT_OF(later_texts); i++) {
            fputc(',', stream);
            write_csv_text(stream, later_texts[i]);
        }
        fputs("\r\n", stream);
    }
}

static void name_case(const comparison *c, const compared_row *pair, char name[CASE_SIZE]) {
    describe_case(either_row(pair), name, CASE_SIZE);
    if (c->by_cpu)
        append_text(name, CASE_SIZE, " on %s", either_row(pair)->cpu);
}

static void add_measures(text_table *table, const compared_row *pair) {
    text_number(table, "%.3f", pair->old_value);
    text_number(table, "%.3f", pair->new_value);
    text_number(table, "%.3f", pair->ratio.middle);
    if (isnan(pair->ratio.low))
        text_cell(table, "%s", "");
    else
        text_cell(table, pair->ratio.high < 100 ? "%.3f to %.3f" : "%.3f to %.3g", pair->ratio.low,
                  pair->ratio.high);
    text_cell(table, "%s%s", status_names[pair->status], pair->status >= CHANGE_SLOWER ? " !" : "");
}

/* On a terminal each case has a line to itself, with its kernels below, to save a column. */
static void write_table(const text_printer *to, const comparison *c) {
    const bool is_plain = to->style == TEXT_PLAIN;
    char interval_heading[32], name[CASE_SIZE], last_name[CASE_SIZE] = "";
    format_text(interval_heading, sizeof interval_heading, "%.0f%% interval", 100 * c->confidence);
    const text_column columns[] = {{"case", CELL_NAME, 0},
                                   {is_plain ? "case, kernel" : "kernel", CELL_NAME, 0},
                                   {c->relative ? "old\nspeed-up" : "old ns", CELL_NUMBER, 1},
                                   {c->relative ? "new\nspeed-up" : "new ns", CELL_NUMBER, 2},
                                   {"time\nratio", CELL_NUMBER, 0},
                                   {interval_heading, CELL_NUMBER, 0},
                                   {"status", CELL_NAME, 0},
                                   {"note", CELL_PROSE, 0}};
    text_table table = text_table_start(columns + is_plain, COUNT_OF(columns) - is_plain);
    for (const compared_row *pair = c->rows; pair < c->rows + c->count; pair++) {
        const result_row *row = either_row(pair);
        name_case(c, pair, name);
        if (!is_plain || strcmp(name, last_name) != 0)
            text_cell(&table, "%s", name);
        if (is_plain)
            text_end_row(&table);
        memcpy(last_name, name, sizeof name);
        text_cell(&table, "%s%s", is_plain ? "  " : "", row->kernel);
        add_measures(&table, pair);
        text_cell(&table, "%s%s", row->assumes[0] ? "assumes " : "",
                  space_commas(row->assumes).text);
    }
    text_table_print(&table, to);
}

void comparison_write(FILE *stream, const comparison *c, comparison_format format) {
    if (format == AS_CSV) {
        write_csv(stream, c);
        return;
    }
    const text_printer to =
        text_printer_for(stream, format == AS_MARKDOWN ? TEXT_MARKDOWN : TEXT_PLAIN);
    char text[CASE_SIZE];
    write_table(&to, c);
    fputc('\n', stream);
    for (const compared_row *pair = c->rows; pair < c->rows + c->count; pair++) {
        if (!failure_of(pair)[0])
            continue;
        name_case(c, pair, text);
        text_paragraph(&to, "%s failed on %s: %s", pair->after->kernel, text, failure_of(pair));
    }
    format_text(text, sizeof text, "%zu row%s matched", c->matched, plural(c->matched));
    for (int kind = 0; kind < CHANGE_KINDS; kind++)
        if (c->counts[kind] > 0)
            append_text(text, sizeof text, ", %zu %s", c->counts[kind], status_names[kind]);
    text_paragraph(&to, "%s. A ratio above 1 is slower.", text);
}

int comparison_report(const comparison *c, comparison_format format, const char *path,
                      failure *why) {
    output out;
    if (!output_open(&out, path, why))
        return EXIT_BAD_INPUT;
    comparison_write(out.stream, c, format);
    if (!output_commit(&out, why))
        return EXIT_BAD_INPUT;
    size_t regressions = 0;
    for (int kind = CHANGE_SLOWER; kind < CHANGE_KINDS; kind++)
        regressions += c->counts[kind];
    return regressions > 0 ? EXIT_CHECK_FAILED : EXIT_PASSED;
}
