#include "cases.h"

#include "support/text_table.h"

#include <stdlib.h>
#include <string.h>

/* A team that spans kinds of core is named "FIRST + SECOND", and is still on the first's machine.
 */
static size_t first_kind_length(const char *cpu) {
    const char *second = strstr(cpu, " + ");
    return second ? (size_t)(second - cpu) : strlen(cpu);
}

static int compare_machines(const char *a, const char *b) {
    const size_t left = first_kind_length(a), right = first_kind_length(b);
    return left == right ? strncmp(a, b, left) : left < right ? -1 : 1;
}

static int compare_runs(const result_row *a, const result_row *b) {
    int order = strcmp(a->timestamp, b->timestamp);
    order = order ? order : compare_machines(a->cpu, b->cpu);
    order = order ? order : strcmp(a->label, b->label);
    order = order ? order : strcmp(a->compiler, b->compiler);
    order = order ? order : strcmp(a->flags, b->flags);
    return order ? order : strcmp(a->suite, b->suite);
}

static row_span span_from(row_span all, const result_row *first,
                          int (*compare)(const result_row *, const result_row *)) {
    row_span rows = {first, first};
    while (rows.end < all.end && compare(first, rows.end) == 0)
        rows.end++;
    return rows;
}

row_span case_from(row_span all, const result_row *first) {
    return span_from(all, first, compare_cases);
}

row_span run_from(row_span all, const result_row *first) {
    return span_from(all, first, compare_runs);
}

case_name name_of_case(const result_row *row) {
    case_name name;
    describe_case(row, name.text, sizeof name.text);
    return name;
}

/* The words of `name` that are among `words`, or those that are not. */
static case_name select_words(case_name name, const case_name *words, bool is_among) {
    char padded[sizeof words->text + 2], word[sizeof name.text + 2], *rest;
    format_text(padded, sizeof padded, " %s ", words->text);
    case_name kept = {""};
    for (char *next = strtok_r(name.text, " ", &rest); next; next = strtok_r(NULL, " ", &rest)) {
        format_text(word, sizeof word, " %s ", next);
        if ((strstr(padded, word) != NULL) == is_among)
            append_text(kept.text, sizeof kept.text, "%s%s", kept.text[0] ? " " : "", next);
    }
    return kept;
}

case_name shared_words(row_span run) {
    case_name shared = name_of_case(run.begin);
    bool is_too_long = false;
    FOR_EACH_CASE(rows, run) {
        const case_name name = name_of_case(rows.begin);
        shared = select_words(shared, &name, true);
        is_too_long |= text_width(name.text) > LONG_NAME;
    }
    const bool is_one_case = case_from(run, run.begin).end == run.end;
    return is_too_long && !is_one_case ? shared : (case_name){""};
}

case_name name_without(const result_row *row, const case_name *words) {
    const case_name name = select_words(name_of_case(row), words, false);
    return name.text[0] ? name : (case_name){"as above"};
}

enum { OF_RUN, OF_CASE, OF_ROW, LEVELS };

typedef struct {
    result_row row;
    size_t place[LEVELS]; /* where its run, its case and the row itself first appear */
} placed_row;

static int compare_contents(const placed_row *a, const placed_row *b, int level) {
    const int order = compare_runs(&a->row, &b->row);
    return order || level == OF_RUN ? order : compare_cases(&a->row, &b->row);
}

static int by_contents(const void *a, const void *b) { return compare_contents(a, b, OF_CASE); }

static int by_place(const void *a, const void *b) {
    const size_t *left = ((const placed_row *)a)->place, *right = ((const placed_row *)b)->place;
    int level = 0;
    while (level < OF_ROW && left[level] == right[level])
        level++;
    return (left[level] > right[level]) - (left[level] < right[level]);
}

static void find_first_places(placed_row *sorted, size_t count, int level) {
    for (size_t begin = 0, end = 0; begin < count;) {
        size_t first = sorted[begin].place[OF_ROW];
        for (; end < count && compare_contents(&sorted[begin], &sorted[end], level) == 0; end++)
            first = sorted[end].place[OF_ROW] < first ? sorted[end].place[OF_ROW] : first;
        for (; begin < end; begin++)
            sorted[begin].place[level] = first;
    }
}

bool gather_cases(result_table *table, failure *why) {
    placed_row *placed = calloc(table->count + 1, sizeof *placed);
    if (!placed)
        return FAIL_NO_MEMORY(why);
    for (size_t i = 0; i < table->count; i++)
        placed[i] = (placed_row){table->rows[i], {[OF_ROW] = i}};
    qsort(placed, table->count, sizeof *placed, by_contents);
    find_first_places(placed, table->count, OF_RUN);
    find_first_places(placed, table->count, OF_CASE);
    qsort(placed, table->count, sizeof *placed, by_place);
    for (size_t i = 0; i < table->count; i++)
        table->rows[i] = placed[i].row;
    free(placed);
    return true;
}
