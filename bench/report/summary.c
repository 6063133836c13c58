#include "summary.h"

#include "case_table.h"
#include "cells.h"
#include "panel_summary.h"
#include "strategy_summary.h"

#include <math.h>
#include <string.h>

static void print_origin(const text_printer *to, row_span run) {
    const result_row *row = run.begin;
    const char *const parts[] = {row->cpu, row->label, row->compiler, row->timestamp};
    char origin[NOTE_SIZE] = "";
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        append_text(origin, sizeof origin, "%s%s", origin[0] && parts[i][0] ? ", " : "", parts[i]);
    text_heading(to, "%s", origin[0] ? origin : "An unnamed CPU");
    char scales[NOTE_SIZE] = "";
    while (row < run.end && isnan(row->speedup))
        row++;
    if (row < run.end)
        format_text(scales, sizeof scales, "Speed-ups are over scalar/textbook. ");
    if (!isnan(run.begin->fma_peak_gflops))
        append_text(scales, sizeof scales, "A core peaks at %.0f GFLOP/s.",
                    run.begin->fma_peak_gflops);
    if (scales[0])
        text_paragraph(to, "%s", scales);
}

static size_t most_samples(row_span run) {
    size_t most = 0;
    FOR_EACH_ROW(row, run) { most = row->samples_ns.count > most ? row->samples_ns.count : most; }
    return most;
}

static void print_key(const text_printer *to, size_t samples) {
    char spread[64] = "+/- is as in the file";
    if (samples == 1)
        format_text(spread, sizeof spread, "1 sample tells no rows apart");
    else if (samples > 1)
        format_text(spread, sizeof spread, "+/- is the %s of %zu samples",
                    samples < SAMPLES_FOR_INTERVAL ? "range" : "95% interval", samples);
    text_paragraph(to, "Key: %s; budget used is error / error allowed.", spread);
}

static void add_winner_note(text_table *table, row_span rows, const result_row *winner) {
    enum { MOST_NAMED = 2 };
    char note[NOTE_SIZE] = "";
    size_t ties = 0;
    if (winner->assumes[0])
        extend_note(note, "assumes %s", space_commas(winner->assumes).text);
    FOR_EACH_ROW(row, rows) {
        if (row == winner || strcmp(row->tier, winner->tier) != 0 || !is_in_the_lead(rows, row))
            continue;
        if (++ties == 1)
            extend_note(note, "ties with %s", row->kernel);
        else if (ties <= MOST_NAMED)
            append_text(note, sizeof note, ", %s", row->kernel);
    }
    if (ties > MOST_NAMED)
        append_text(note, sizeof note, " and %zu more", ties - MOST_NAMED);
    add_warning_mark(table, winner->warnings[0]);
    text_cell(table, "%s", note);
}

static void print_winners(const text_printer *to, row_span run, const char *tier) {
    const text_column columns[] = {{"case", CELL_NAME, 0},
                                   {"kernel", CELL_NAME, 0},
                                   {"ns per\nfragment", CELL_NUMBER, 0},
                                   {"speed-\nup", CELL_NUMBER, 1},
                                   {name_of_spread(run), CELL_NUMBER, 2},
                                   {"budget\nused", CELL_NUMBER, 0},
                                   {"format\nerror", CELL_NUMBER, 0},
                                   {"", CELL_NAME, 0},
                                   {"note", CELL_PROSE, 0}};
    text_table table = text_table_start(columns, COUNT_OF(columns));
    const case_name shared = shared_words(run);
    FOR_EACH_CASE(rows, run) {
        const result_row *best = winner_of(rows, tier);
        if (!best)
            continue;
        text_cell(&table, "%s", name_without(best, &shared).text);
        text_cell(&table, "%s", best->kernel);
        add_digits(&table, best->ns_per_fragment, "");
        add_ratio(&table, speedup_of(rows, best));
        add_percent(&table, best->max_error / best->budget);
        text_number(&table, "%.1e", best->format_error);
        add_winner_note(&table, rows, best);
    }
    if (table.cell_count > 0)
        text_heading(to, "The best %s kernel for each case%s%s", tier, shared.text[0] ? " of " : "",
                     shared.text);
    text_table_print(&table, to);
}

static void print_frame_costs(const text_printer *to, row_span run) {
    static const text_column columns[] = {{"case", CELL_NAME, 0},
                                          {"kernel", CELL_NAME, 1},
                                          {"ms per\nframe", CELL_NUMBER, 0},
                                          {"rms\ndifference", CELL_NUMBER, 0},
                                          {"largest\ndifference", CELL_NUMBER, 0},
                                          {"", CELL_NAME, 0}};
    text_table table = text_table_start(columns, COUNT_OF(columns));
    const case_name shared = shared_words(run);
    FOR_EACH_CASE(rows, run) {
        const result_row *row = winner_of(rows, "precise");
        row = row ? row : rows.begin;
        if (!is_ranked(row) || isnan(row->frame_ms))
            continue;
        text_cell(&table, "%s", name_without(row, &shared).text);
        text_cell(&table, "%s", row->kernel);
        add_digits(&table, row->frame_ms, "");
        text_number(&table, "%.4f", row->shading_rms);
        text_number(&table, "%.4f", row->shading_max);
        add_warning_mark(&table, row->warnings[0]);
    }
    if (table.cell_count > 0)
        text_heading(to, "Lighting per frame, and the difference from shading every pixel%s%s",
                     shared.text[0] ? ": " : "", shared.text);
    text_table_print(&table, to);
}

static void print_run(const text_printer *to, row_span run) {
    const bool is_panel = strcmp(run.begin->suite, "panel") == 0;
    const size_t samples = most_samples(run), count = (size_t)(run.end - run.begin);
    print_origin(to, run);
    print_key(to, samples);
    FOR_EACH_CASE(rows, run) {
        const bool is_on_other_cores = strcmp(rows.begin->cpu, run.begin->cpu) != 0;
        text_heading(to, "%s%s%s", name_of_case(rows.begin).text, is_on_other_cores ? ", on " : "",
                     is_on_other_cores ? rows.begin->cpu : "");
        print_case_table(to, rows, samples);
        if (!is_panel)
            print_peer_leads(to, rows);
    }
    if (is_panel) {
        print_panel(to, run);
    } else {
        print_winners(to, run, "precise");
        print_winners(to, run, "fast");
    }
    print_strategies(to, run);
    print_frame_costs(to, run);
    size_t failed = 0, warned = 0;
    FOR_EACH_ROW(row, run) {
        failed += !row_passed(row);
        warned += row->warnings[0] != '\0';
    }
    if (warned > 0)
        text_paragraph(to, "! marks a figure from a row with a warning (%zu of %zu row%s).", warned,
                       count, plural(count));
    if (failed > 0)
        text_heading(to, "%zu of %zu row%s FAILED, and %s not ranked.", failed, count,
                     plural(count), failed == 1 ? "was" : "were");
}

void print_results(FILE *stream, const result_table *table, text_style style) {
    if (table->count == 0)
        return;
    const text_printer to = text_printer_for(stream, style);
    const row_span all = {table->rows, table->rows + table->count};
    for (row_span run = run_from(all, all.begin); run.begin < run.end; run = run_from(all, run.end))
        print_run(&to, run);
}
