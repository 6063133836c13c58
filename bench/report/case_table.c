#include "case_table.h"

#include "cells.h"

#include <math.h>
#include <string.h>

static const char *rank_of(row_span rows, const result_row *row) {
    if (!row_passed(row))
        return "FAIL";
    if ((strcmp(row->tier, "precise") != 0 && strcmp(row->tier, "fast") != 0) ||
        !is_in_the_lead(rows, row))
        return "";
    FOR_EACH_ROW(other, rows) {
        if (other != row && strcmp(other->tier, row->tier) == 0 && is_in_the_lead(rows, other))
            return "tie";
    }
    return "best";
}

static bool share_warnings(row_span rows) {
    FOR_EACH_ROW(row, rows) {
        if (strcmp(row->warnings, rows.begin->warnings) != 0)
            return false;
    }
    return rows.begin->warnings[0];
}

static void add_note(text_table *table, const result_row *row, size_t usual_samples,
                     bool with_warnings) {
    char note[NOTE_SIZE] = "";
    const size_t samples = row->samples_ns.count;
    if (!row_passed(row))
        extend_note(note, "not ranked: %s", row->failure[0] ? row->failure : row->verdict);
    if (strcmp(row->execution, "translated") == 0)
        extend_note(note, "translated, so not ranked");
    if (row->assumes[0])
        extend_note(note, "assumes %s", space_commas(row->assumes).text);
    if (samples > 0 && samples != usual_samples)
        extend_note(note, "%s%zu sample%s",
                    samples > 1 && samples < SAMPLES_FOR_INTERVAL ? "range of " : "", samples,
                    plural(samples));
    if (with_warnings && row->warnings[0])
        extend_note(note, "warning: %s", row->warnings);
    text_cell(table, "%s", note);
}

void print_case_table(const text_printer *to, row_span rows, size_t usual_samples) {
    const bool is_warned_as_one = share_warnings(rows);
    const text_column columns[] = {
        {"kernel", CELL_NAME, 0},         {"ns per\nfragment", CELL_NUMBER, 0},
        {"+/-", CELL_NUMBER, 1},          {"million a\nsecond", CELL_NUMBER, 6},
        {"speed-\nup", CELL_NUMBER, 3},   {name_of_spread(rows), CELL_NUMBER, 4},
        {"of\nroof", CELL_NUMBER, 5},     {"worst\nerror", CELL_NUMBER, 2},
        {"budget\nused", CELL_NUMBER, 0}, {"rank", CELL_NAME, 0},
        {"note", CELL_PROSE, 0}};
    text_table table = text_table_start(columns, COUNT_OF(columns));
    FOR_EACH_ROW(row, rows) {
        text_cell(&table, "%s", row->kernel);
        add_digits(&table, row->ns_per_fragment, "");
        add_percent(&table, (row->ns_high - row->ns_low) / 2 / row->ns_per_fragment);
        add_digits(&table, 1e3 / row->ns_per_fragment, "");
        add_ratio(&table, speedup_of(rows, row));
        add_percent(&table, row->roof_share);
        text_number(&table, "%.1e", row->max_error);
        add_percent(&table, row->max_error / row->budget);
        text_cell(&table, "%s", rank_of(rows, row));
        add_note(&table, row, usual_samples, !is_warned_as_one);
    }
    text_table_print(&table, to);
    if (rows.begin->sampling[0])
        text_paragraph(to, "The input was cut to %s.", rows.begin->sampling);
    if (is_warned_as_one)
        text_paragraph(to, "Warning, for each row above: %s.", rows.begin->warnings);
}

static void add_lead(text_table *table, const result_row *ours, const result_row *peer,
                     char *note) {
    add_ratio(table, ours ? lead_over(ours, peer) : (interval){NAN, NAN, NAN});
    if (ours && is_tie(ours, peer))
        extend_note(note, "ties with %s", ours->tier);
}

void print_peer_leads(const text_printer *to, row_span rows) {
    const result_row *precise = default_kernel(rows, "precise", NULL);
    const result_row *fast = default_kernel(rows, "fast", NULL);
    const text_column columns[] = {{"against", CELL_NAME, 0},
                                   {"precise\nleads by", CELL_NUMBER, 0},
                                   {name_of_spread(rows), CELL_NUMBER, 1},
                                   {"fast\nleads by", CELL_NUMBER, 0},
                                   {name_of_spread(rows), CELL_NUMBER, 1},
                                   {"note", CELL_PROSE, 0}};
    text_table table = text_table_start(columns, COUNT_OF(columns));
    FOR_EACH_ROW(row, rows) {
        if (!is_peer(row) || !is_ranked(row) || !(precise || fast))
            continue;
        char note[NOTE_SIZE] = "";
        text_cell(&table, "%s", row->kernel);
        add_lead(&table, precise, row, note);
        add_lead(&table, fast, row, note);
        text_cell(&table, "%s", note);
    }
    text_table_print(&table, to);
}
