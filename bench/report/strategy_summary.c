#include "strategy_summary.h"

#include "cells.h"

#include <math.h>
#include <string.h>

enum { MAX_WORKLOADS = 26, MAX_STRATEGIES = 128, LEADING_COLUMNS = 2, TRAILING_COLUMNS = 3 };

/* One table: strategies of one ISA down, cases of one model across. */
typedef struct {
    const result_row *first;
    row_span cases[MAX_WORKLOADS];
    size_t case_count;
} matrix;

/* The kernel that a strategy differs from in one choice, or NULL. */
static const result_row *base_of(row_span rows, const result_row *row) {
    if (!row->strategy[0])
        return NULL;
    const result_row *same_tier = default_kernel(rows, row->tier, row->isa);
    return same_tier ? same_tier : default_kernel(rows, "precise", row->isa);
}

static bool belongs_with(const result_row *first, row_span rows, const result_row *row) {
    return strcmp(row->isa, first->isa) == 0 && strcmp(row->model, first->model) == 0 &&
           base_of(rows, row);
}

static const result_row *first_member(const result_row *first, row_span rows) {
    FOR_EACH_ROW(row, rows) {
        if (belongs_with(first, rows, row))
            return row;
    }
    return NULL;
}

static const result_row *find_kernel(row_span rows, const char *kernel) {
    FOR_EACH_ROW(row, rows) {
        if (strcmp(row->kernel, kernel) == 0)
            return row;
    }
    return NULL;
}

/* Each once, with those of an axis together. */
static size_t list_strategies(const matrix *m, const result_row *listed[MAX_STRATEGIES]) {
    size_t count = 0;
    for (const row_span *rows = m->cases; rows < m->cases + m->case_count; rows++) {
        FOR_EACH_ROW(row, *rows) {
            bool is_new = belongs_with(m->first, *rows, row) && count < MAX_STRATEGIES;
            size_t place = count;
            for (size_t i = 0; i < count; i++) {
                is_new &= strcmp(listed[i]->kernel, row->kernel) != 0;
                place = strcmp(listed[i]->axis, row->axis) == 0 ? i + 1 : place;
            }
            for (size_t i = count; is_new && i > place; i--)
                listed[i] = listed[i - 1];
            if (is_new)
                listed[place] = row;
            count += is_new;
        }
    }
    return count;
}

static void add_strategy(text_table *table, const matrix *m, const result_row *strategy) {
    double worst_error = NAN;
    bool is_warned = false;
    text_cell(table, "%s", strategy->strategy);
    for (const row_span *rows = m->cases; rows < m->cases + m->case_count; rows++) {
        const result_row *row = find_kernel(*rows, strategy->kernel);
        const result_row *base = row ? base_of(*rows, row) : NULL;
        if (!base || !is_ranked(row))
            text_cell(table, "%s", row && !row_passed(row) ? "FAIL" : "");
        else if (is_tie(row, base))
            text_cell(table, "tie");
        else
            text_cell(table, "%.2fx", lead_over(row, base).middle);
        worst_error = row ? fmax(worst_error, row->max_error) : worst_error;
        is_warned |= base && (row->warnings[0] || base->warnings[0]);
    }
    text_number(table, "%.1e", worst_error);
    add_warning_mark(table, is_warned);
    text_cell(table, "%s", strcmp(strategy->tier, "precise") == 0 ? "" : strategy->tier);
}

/* Only a strategy that keeps the default's budget can beat it. */
static void print_verdict(const text_printer *to, const matrix *m, row_span rows,
                          const char *letter) {
    char faster[NOTE_SIZE] = "", verdict[2 * NOTE_SIZE];
    size_t ties = 0;
    FOR_EACH_ROW(row, rows) {
        const result_row *base = belongs_with(m->first, rows, row) ? base_of(rows, row) : NULL;
        if (!base || !is_ranked(row) || strcmp(row->tier, base->tier) != 0)
            continue;
        if (is_tie(row, base))
            ties++;
        else if (row->ns_per_fragment < base->ns_per_fragment)
            append_text(faster, sizeof faster, "%s%s", faster[0] ? ", " : "", row->strategy);
    }
    format_text(verdict, sizeof verdict, "%s: the default ", name_of_case(rows.begin).text);
    if (faster[0])
        append_text(verdict, sizeof verdict, "loses to %s", faster);
    else if (ties > 0)
        append_text(verdict, sizeof verdict, "ties with %zu other%s", ties, plural(ties));
    else
        append_text(verdict, sizeof verdict, "is the fastest in its tier");
    text_definition(to, letter, 5, verdict);
}

static void print_matrix(const text_printer *to, const matrix *m) {
    char letters[MAX_WORKLOADS][2] = {""};
    text_column columns[LEADING_COLUMNS + MAX_WORKLOADS + TRAILING_COLUMNS] = {
        {"axis", CELL_NAME, 1}, {"strategy", CELL_NAME, 0}};
    size_t column_count = LEADING_COLUMNS;
    text_heading(to, "Strategy by workload on %s, %s: times as fast as the default", m->first->isa,
                 m->first->model);
    for (size_t i = 0; i < m->case_count; i++) {
        letters[i][0] = (char)('A' + i);
        columns[column_count++] = (text_column){letters[i], CELL_NUMBER, 0};
        print_verdict(to, m, m->cases[i], letters[i]);
    }
    columns[column_count++] = (text_column){"worst\nerror", CELL_NUMBER, 2};
    columns[column_count++] = (text_column){"", CELL_NAME, 0};
    columns[column_count++] = (text_column){"tier", CELL_NAME, 0};

    const result_row *listed[MAX_STRATEGIES];
    const size_t count = list_strategies(m, listed);
    text_table table = text_table_start(columns, column_count);
    for (size_t i = 0; i < count; i++) {
        const bool starts_axis = i == 0 || strcmp(listed[i]->axis, listed[i - 1]->axis) != 0;
        text_cell(&table, "%s", starts_axis ? listed[i]->axis : "");
        add_strategy(&table, m, listed[i]);
    }
    text_table_print(&table, to);
}

/* As many cases to a table as fit beside the names and the error. */
static void print_matrices(const text_printer *to, row_span run, const result_row *first) {
    enum { OTHER_COLUMNS_WIDTH = 37, CASE_WIDTH = 7 };
    const int room = (to->width - OTHER_COLUMNS_WIDTH) / CASE_WIDTH;
    matrix m = {.first = first};
    FOR_EACH_CASE(rows, run) {
        if (!first_member(first, rows))
            continue;
        m.cases[m.case_count++] = rows;
        if (m.case_count == MAX_WORKLOADS ||
            (to->style == TEXT_PLAIN && (int)m.case_count >= room)) {
            print_matrix(to, &m);
            m.case_count = 0;
        }
    }
    if (m.case_count > 0)
        print_matrix(to, &m);
}

static bool opens_matrix(row_span run, const result_row *row) {
    FOR_EACH_CASE(rows, run) {
        const result_row *first = first_member(row, rows);
        if (first)
            return first == row;
    }
    return false;
}

/* SSE2 and NEON are equally wide, and SIMDe translates whichever this CPU lacks. */
static void print_portability(const text_printer *to, row_span run) {
    const text_column columns[] = {{"case", CELL_NAME, 0},
                                   {"translated", CELL_NAME, 0},
                                   {"speed", CELL_NUMBER, 0},
                                   {name_of_spread(run), CELL_NUMBER, 1},
                                   {"note", CELL_PROSE, 0}};
    text_table table = text_table_start(columns, COUNT_OF(columns));
    FOR_EACH_CASE(rows, run) {
        const result_row *sse2 = find_kernel(rows, "sse2/precise");
        const result_row *neon = find_kernel(rows, "neon/precise");
        if (!sse2 || !neon || !row_passed(sse2) || !row_passed(neon) ||
            is_ranked(sse2) == is_ranked(neon))
            continue;
        const result_row *native = is_ranked(sse2) ? sse2 : neon;
        const result_row *translated = is_ranked(sse2) ? neon : sse2;
        text_cell(&table, "%s", name_of_case(native).text);
        text_cell(&table, "%s", translated->kernel);
        add_ratio(&table, lead_over(translated, native));
        text_cell(&table, "%s", is_tie(translated, native) ? "tie" : "");
    }
    if (table.cell_count > 0)
        text_heading(to, "Portability: translated by SIMDe, against native code of equal width");
    text_table_print(&table, to);
}

void print_strategies(const text_printer *to, row_span run) {
    FOR_EACH_ROW(row, run) {
        if (row->strategy[0] && opens_matrix(run, row))
            print_matrices(to, run, row);
    }
    if (strcmp(run.begin->suite, "strategies") == 0)
        print_portability(to, run);
}
