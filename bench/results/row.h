/* One row of a result CSV, and a table of them. The table owns its rows and all that they point to.
 */
#ifndef RESULTS_ROW_H
#define RESULTS_ROW_H

#include "support/failure.h"

#include <stdio.h>

#define RESULT_SCHEMA 1
#define WARNING_SEPARATOR "; " /* between the sentences of a row's `warnings` */

typedef struct {
    double *values;
    size_t count;
} series;

/* An empty cell is "" or NAN. docs/formats.md says what each column means. */
typedef struct {
    double schema;
    const char *timestamp, *version, *cpu, *arch, *compiler, *flags, *label;
    const char *kernel, *isa, *tier, *strategy, *execution, *model, *scene;
    double lights, shininess;
    const char *input, *seed;
    double fragments, threads;
    double ns_per_fragment, ns_low, ns_high;
    series samples_ns;
    double mfragments_per_s, gb_per_s, speedup, roof_share;
    double max_error, mean_error, budget, allowance_share;
    const char *verdict, *failure, *suite, *axis, *shading;
    series samples_by_process;
    double roof_ns, fma_peak_gflops, fma_slots, cycles_per_fragment, instructions_per_fragment;
    double frame_ms, shading_rms, shading_max;
    const char *assumes, *packing, *sampling, *warnings;
    double speedup_low, speedup_high, format_error;
    series samples_cpu_share;
} result_row;

/* A keyword is text that is read in any letter case. */
typedef enum {
    COLUMN_TEXT,
    COLUMN_KEYWORD,
    COLUMN_NUMBER,
    COLUMN_WHOLE,
    COLUMN_SERIES
} column_type;

typedef struct {
    const char *name;
    size_t offset;
    column_type type;
    bool required; /* a reader cannot do without it */
} column;

static inline bool holds_text(const column *c) { return c->type <= COLUMN_KEYWORD; }

extern const column result_columns[];
extern const size_t result_column_count;

#define CELL(type, row, column) (*(type *)((const char *)(row) + (column)->offset))

typedef struct {
    result_row *rows;
    size_t count;
    struct chunk *chunks;
    bool out_of_memory; /* sticky: check it once, after filling the table */
} result_table;

result_row empty_row(void);
/* An empty row, valid until the next is added. NULL if memory ran out. */
result_row *results_add(result_table *table);
const char *results_keep_text(result_table *table, const char *text);
series results_keep_series(result_table *table, const double *values, size_t count);
void results_free(result_table *table);

/* Adds a file's rows. */
bool results_read(result_table *table, const char *path, failure *why);
/* From decoded text. */
bool results_parse(result_table *table, const char *text, failure *why);
void results_write(FILE *stream, const result_table *table);

bool row_passed(const result_row *row);
/* Orders by model, scene, input, shading, packing, shininess, size and threads: the work that was
 * given to the kernels. */
int compare_cases(const result_row *a, const result_row *b);
/* Orders by case, then by kernel and what it assumes. Rows that are equal measure the same thing.
 */
int compare_subjects(const result_row *a, const result_row *b);
void describe_case(const result_row *row, char *text, size_t size);

#endif
