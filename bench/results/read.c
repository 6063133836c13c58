/* Result CSVs as they come back: concatenated, reordered, or saved again by a spreadsheet. */
#include "row.h"

#include "support/escape.h"
#include "support/options.h"
#include "text/table.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_SERIES = 10000 };

typedef struct {
    result_table *table;
    const char *names[MAX_TABLE_COLUMNS];
    const column *columns[MAX_TABLE_COLUMNS];
} result_loader;

static bool parse_measure(const char *text, number_style *style, double *value, failure *why) {
    if (!parse_number(text, style, value, why))
        return false;
    return !(*value < 0) || FAIL(why, "'%.40s' is negative", text);
}

static bool read_series(result_table *table, const char *text, number_style *style, series *list,
                        failure *why) {
    static double values[LONGEST_SERIES];
    size_t count = 0;
    for (text += *text == '\''; *text; text += strspn(text, " ")) {
        char word[64];
        size_t length = strcspn(text, " ");
        if (count == LONGEST_SERIES || length >= sizeof word)
            return FAIL(why, "over %d values, or one too long to be a number", LONGEST_SERIES);
        memcpy(word, text, length);
        word[length] = '\0';
        text += length;
        /* A spreadsheet changes the decimal mark of a lone number, but leaves a list as text. */
        number_style own = {.comma_expected = true};
        if (!parse_measure(word, count == 0 && !*text && strchr(word, ',') ? style : &own,
                           &values[count], why))
            return false;
        if (!(values[count] > 0 && isfinite(values[count])))
            return FAIL(why, "'%s' is not a finite number above 0", word);
        count++;
    }
    *list = results_keep_series(table, values, count);
    return true;
}

static const char *read_text(result_table *table, const column *c, const char *text) {
    bool is_guarded = text[0] == '\'' && looks_like_formula(text + 1);
    char *kept = (char *)results_keep_text(table, text + is_guarded);
    for (char *letter = kept; c->type == COLUMN_KEYWORD && *letter; letter++)
        *letter = (char)tolower((unsigned char)*letter);
    return kept;
}

static bool read_cell(result_table *table, result_row *row, const column *c, const char *text,
                      number_style *style, failure *why) {
    if (!text || !text[0])
        return true;
    if (holds_text(c)) {
        CELL(const char *, row, c) = read_text(table, c, text);
        return true;
    }
    if (find_choice("na|n/a|#n/a|nan|null|none|-", text) >= 0) /* how other tools write "empty" */
        return true;
    if (c->type == COLUMN_SERIES)
        return read_series(table, text, style, &CELL(series, row, c), why);
    if (c->type == COLUMN_WHOLE)
        return parse_whole(text, style, &CELL(double, row, c), why);
    return parse_measure(text, style, &CELL(double, row, c), why);
}

static bool check_row(const result_row *row, failure *why) {
    if (row->schema > RESULT_SCHEMA)
        return FAIL(why, "column schema: %.0f is from a newer shadebench; this one reads up to %d",
                    row->schema, RESULT_SCHEMA);
    if (!row->kernel[0] || !row->model[0] || !row->scene[0] || !row->input[0] ||
        !(row->fragments > 0) || !(row->threads > 0))
        return FAIL(why, "kernel, model, scene, input, fragments and threads must all be given");
    if (find_choice("pass|fail", row->verdict) < 0)
        return FAIL(why, "column verdict: '%.40s' is neither pass nor fail", row->verdict);
    if (row->ns_per_fragment == 0 || isinf(row->ns_per_fragment) ||
        (row_passed(row) && isnan(row->ns_per_fragment)))
        return FAIL(why, "column ns_per_fragment: a time above 0 is needed");
    return true;
}

static bool add_row(void *context, table_row *cells, failure *why) {
    const result_loader *loader = context;
    result_row *row = results_add(loader->table);
    /* Counts come last: by then the decimal mark is known, which settles one such as 4,000. */
    for (int counts = 0; row && counts <= 1; counts++)
        for (size_t i = 0; i < result_column_count; i++)
            if ((loader->columns[i]->type == COLUMN_WHOLE) == counts &&
                !read_cell(loader->table, row, loader->columns[i], cells->cells[i], &cells->style,
                           why))
                return FAIL_AT(why, "column %s", loader->names[i]);
    return row && !loader->table->out_of_memory ? check_row(row, why) : FAIL_NO_MEMORY(why);
}

static table_reader reader_for(result_loader *loader) {
    table_reader reader = {.names = loader->names, .on_row = add_row, .context = loader};
    for (int required = 1; required >= 0; required--) {
        for (const column *c = result_columns; c < result_columns + result_column_count; c++) {
            if (c->required != required)
                continue;
            loader->columns[reader.name_count] = c;
            loader->names[reader.name_count++] = c->name;
            reader.required += c->required;
        }
    }
    return reader;
}

bool results_read(result_table *table, const char *path, failure *why) {
    result_loader loader = {.table = table};
    table_reader reader = reader_for(&loader);
    return table_read(path, &reader, why);
}

bool results_parse(result_table *table, const char *text, failure *why) {
    result_loader loader = {.table = table};
    table_reader reader = reader_for(&loader);
    return table_parse(text, &reader, why);
}
