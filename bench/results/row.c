#include "row.h"

#include "support/escape.h"
#include "text/grow.h"

#include <math.h>
#include <stddef.h>
#include <string.h>
#include <strings.h>

#define OPTIONAL(name, type)                                                                       \
    { #name, offsetof(result_row, name), COLUMN_##type, false }
#define REQUIRED(name, type)                                                                       \
    { #name, offsetof(result_row, name), COLUMN_##type, true }

/* New columns go at the end. */
const column result_columns[] = {
    OPTIONAL(schema, WHOLE),
    OPTIONAL(timestamp, TEXT),
    OPTIONAL(version, TEXT),
    OPTIONAL(cpu, TEXT),
    OPTIONAL(arch, TEXT),
    OPTIONAL(compiler, TEXT),
    OPTIONAL(flags, TEXT),
    OPTIONAL(label, TEXT),
    REQUIRED(kernel, TEXT),
    OPTIONAL(isa, KEYWORD),
    OPTIONAL(tier, KEYWORD),
    OPTIONAL(strategy, KEYWORD),
    OPTIONAL(execution, KEYWORD),
    REQUIRED(model, KEYWORD),
    REQUIRED(scene, TEXT),
    OPTIONAL(lights, WHOLE),
    OPTIONAL(shininess, NUMBER),
    REQUIRED(input, TEXT),
    OPTIONAL(seed, TEXT),
    REQUIRED(fragments, WHOLE),
    REQUIRED(threads, WHOLE),
    REQUIRED(ns_per_fragment, NUMBER),
    OPTIONAL(ns_low, NUMBER),
    OPTIONAL(ns_high, NUMBER),
    OPTIONAL(samples_ns, SERIES),
    OPTIONAL(mfragments_per_s, NUMBER),
    OPTIONAL(gb_per_s, NUMBER),
    OPTIONAL(speedup, NUMBER),
    OPTIONAL(roof_share, NUMBER),
    OPTIONAL(max_error, NUMBER),
    OPTIONAL(mean_error, NUMBER),
    OPTIONAL(budget, NUMBER),
    OPTIONAL(allowance_share, NUMBER),
    REQUIRED(verdict, KEYWORD),
    OPTIONAL(failure, TEXT),
    OPTIONAL(suite, TEXT),
    OPTIONAL(axis, KEYWORD),
    OPTIONAL(shading, KEYWORD),
    OPTIONAL(samples_by_process, SERIES),
    OPTIONAL(roof_ns, NUMBER),
    OPTIONAL(fma_peak_gflops, NUMBER),
    OPTIONAL(fma_slots, NUMBER),
    OPTIONAL(cycles_per_fragment, NUMBER),
    OPTIONAL(instructions_per_fragment, NUMBER),
    OPTIONAL(frame_ms, NUMBER),
    OPTIONAL(shading_rms, NUMBER),
    OPTIONAL(shading_max, NUMBER),
    OPTIONAL(assumes, KEYWORD),
    OPTIONAL(packing, KEYWORD),
    OPTIONAL(sampling, KEYWORD),
    OPTIONAL(warnings, TEXT),
    OPTIONAL(speedup_low, NUMBER),
    OPTIONAL(speedup_high, NUMBER),
    OPTIONAL(format_error, NUMBER),
    OPTIONAL(samples_cpu_share, SERIES),
};
const size_t result_column_count = COUNT_OF(result_columns);

struct chunk {
    struct chunk *previous;
    size_t used, size;
    _Alignas(double) char bytes[];
};

static void *keep(result_table *table, const void *data, size_t size) {
    enum { CHUNK_SIZE = 1 << 16 };
    const size_t padded = (size + sizeof(double)) / sizeof(double) * sizeof(double);
    struct chunk *chunk = table->chunks;
    if (!chunk || chunk->used + padded > chunk->size) {
        chunk = malloc(sizeof *chunk + CHUNK_SIZE + padded);
        if (!chunk) {
            table->out_of_memory = true;
            return NULL;
        }
        *chunk = (struct chunk){table->chunks, 0, CHUNK_SIZE + padded};
        table->chunks = chunk;
    }
    chunk->used += padded;
    return memcpy(chunk->bytes + chunk->used - padded, data, size);
}

const char *results_keep_text(result_table *table, const char *text) {
    const char *kept = keep(table, text, strlen(text) + 1);
    return kept ? kept : "";
}

series results_keep_series(result_table *table, const double *values, size_t count) {
    double *kept = keep(table, values, count * sizeof *values);
    return (series){kept, kept ? count : 0};
}

result_row empty_row(void) {
    result_row row = {0};
    for (const column *c = result_columns; c < result_columns + result_column_count; c++) {
        if (holds_text(c))
            CELL(const char *, &row, c) = "";
        else if (c->type != COLUMN_SERIES)
            CELL(double, &row, c) = NAN;
    }
    return row;
}

result_row *results_add(result_table *table) {
    result_row *grown = with_room(table->rows, table->count, sizeof *grown);
    if (!grown) {
        table->out_of_memory = true;
        return NULL;
    }
    table->rows = grown;
    grown[table->count] = empty_row();
    return &grown[table->count++];
}

void results_free(result_table *table) {
    for (struct chunk *chunk = table->chunks, *previous; chunk; chunk = previous) {
        previous = chunk->previous;
        free(chunk);
    }
    free(table->rows);
    *table = (result_table){0};
}

static void write_cell(FILE *stream, const result_row *row, const column *c) {
    if (holds_text(c)) {
        write_csv_text(stream, CELL(const char *const, row, c));
    } else if (c->type == COLUMN_SERIES) {
        series list = CELL(const series, row, c);
        for (size_t i = 0; i < list.count; i++)
            fprintf(stream, "%s%.7g", i ? " " : "", list.values[i]);
    } else if (!isnan(CELL(const double, row, c))) {
        fprintf(stream, c->type == COLUMN_WHOLE ? "%.0f" : "%.7g", CELL(const double, row, c));
    }
}

void results_write(FILE *stream, const result_table *table) {
    for (size_t i = 0; i < result_column_count; i++)
        fprintf(stream, "%s%s", result_columns[i].name, i + 1 < result_column_count ? "," : "\r\n");
    for (size_t r = 0; r < table->count; r++) {
        for (size_t i = 0; i < result_column_count; i++) {
            write_cell(stream, &table->rows[r], &result_columns[i]);
            fputs(i + 1 < result_column_count ? "," : "\r\n", stream);
        }
    }
}

bool row_passed(const result_row *row) { return strcmp(row->verdict, "pass") == 0; }

static int compare_numbers(double a, double b) {
    a = isnan(a) ? -1 : a;
    b = isnan(b) ? -1 : b;
    return (a > b) - (a < b);
}

/* Per-pixel shading is the same thing with or without a mesh, or the column. */
static const char *coarse_shading(const result_row *row) {
    return strcmp(row->shading, "phong") == 0 ? "" : row->shading;
}

int compare_cases(const result_row *a, const result_row *b) {
    int order = strcmp(a->scene, b->scene);
    order = order ? order : strcmp(a->input, b->input);
    order = order ? order : strcmp(b->model, a->model);
    order = order ? order : strcmp(coarse_shading(a), coarse_shading(b));
    order = order ? order : strcmp(a->packing, b->packing);
    order = order ? order : compare_numbers(a->lights, b->lights);
    order = order ? order : compare_numbers(a->shininess, b->shininess);
    order = order ? order : compare_numbers(a->fragments, b->fragments);
    return order ? order : compare_numbers(a->threads, b->threads);
}

int compare_subjects(const result_row *a, const result_row *b) {
    int order = compare_cases(a, b);
    order = order ? order : strcasecmp(a->kernel, b->kernel);
    return order ? order : strcmp(a->assumes, b->assumes);
}

void describe_case(const result_row *row, char *text, size_t size) {
    const double count = row->fragments;
    const bool millions = fmod(count, 1e6) == 0, thousands = fmod(count, 1e3) == 0;
    format_text(text, size, "%s %s %s", row->model, row->scene, row->input);
    if (coarse_shading(row)[0])
        append_text(text, size, " %s", row->shading);
    if (row->packing[0])
        append_text(text, size, " %s", row->packing);
    if (!isnan(row->shininess))
        append_text(text, size, " s=%g", row->shininess);
    append_text(text, size, " %.0f%s",
                count / (millions    ? 1e6
                         : thousands ? 1e3
                                     : 1),
                millions    ? "M"
                : thousands ? "k"
                            : "");
    if (row->threads != 1)
        append_text(text, size, " %.0f threads", row->threads);
}
