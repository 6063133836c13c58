#include "table.h"

#include "decode.h"

#include <csv.h>
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define SEPARATORS ",;\t|"

enum { MAX_FILE_COLUMNS = 1024, MAX_HEADER_BYTES = 16384, MAX_TITLE_LINES = 100, IGNORED = -1 };

typedef struct {
    const table_reader *reader;
    failure *why;
    bool failed, has_header, in_row;
    int wanted_as[MAX_FILE_COLUMNS]; /* by the file's column */
    size_t column_count, row_count, doubtful_line;
    char separator;
    /* The row being gathered. */
    table_row row;
    char *storage;
    size_t stored, capacity, offsets[MAX_TABLE_COLUMNS];
    size_t cell_count, last_filled;
    bool is_comment;
} table_state;

/* Ignores letter case and quotes, and takes a space or dash for an underscore. */
static bool names_match(const char *typed, const char *name) {
    for (; *typed; typed++) {
        int c = *typed == ' ' || *typed == '-' ? '_' : tolower((unsigned char)*typed);
        if (c != '"' && c != *name++)
            return false;
    }
    return !*name;
}

typedef struct {
    int wanted_as[MAX_FILE_COLUMNS];
    size_t column_count, required_found;
    bool present[MAX_TABLE_COLUMNS];
    const char *repeated;
} header;

static void read_header(header *h, const table_reader *reader, const char *line, size_t length,
                        char separator) {
    char copy[MAX_HEADER_BYTES];
    memcpy(copy, line, length);
    copy[length] = '\0';
    *h = (header){.column_count = 0};
    bool quoted = false;
    for (char *c = copy; *c; c++) {
        quoted ^= *c == '"';
        if (quoted && *c == separator)
            *c = '?';
    }
    char *rest = copy + (copy[0] == '#');
    for (size_t column = 0; rest && column < MAX_FILE_COLUMNS; column++) {
        const char *typed = trim(strsep(&rest, (const char[]){separator, '\0'}));
        h->wanted_as[column] = IGNORED;
        if (typed[0])
            h->column_count = column + 1;
        for (size_t i = 0; i < reader->name_count; i++) {
            if (!names_match(typed, reader->names[i]))
                continue;
            if (h->present[i])
                h->repeated = reader->names[i];
            h->required_found += i < reader->required && !h->present[i];
            h->present[i] = true;
            h->wanted_as[column] = (int)i;
        }
    }
}

static bool mentions(const char *line, size_t length, const char *word) {
    size_t size = strlen(word);
    for (size_t i = 0; i + size <= length; i++)
        if ((line[i] | 0x20) == word[0] && strncasecmp(line + i, word, size) == 0)
            return true;
    return false;
}

/* The separator under which the line names most of the required columns, or 0 if it is no header.
 */
static char find_header(header *best, const table_state *t, const char *line, size_t length) {
    const table_reader *reader = t->reader;
    char found = 0;
    size_t most = reader->required / 2;
    if (length >= MAX_HEADER_BYTES || (t->has_header && !mentions(line, length, reader->names[0])))
        return 0;
    for (const char *separator = SEPARATORS; *separator; separator++) {
        header h;
        read_header(&h, reader, line, length, *separator);
        if (h.required_found > most) {
            *best = h;
            most = h.required_found;
            found = *separator;
        }
    }
    return found;
}

/* 1,234 is read as a decimal for now. Semicolons, or a later value such as 0,5, bear that out. */
static bool check_doubts(table_state *t) {
    if (t->separator == ';' || !strchr(t->row.style.doubtful, ','))
        return true;
    t->row.line = t->doubtful_line;
    return refuse_ambiguous(t->row.style.doubtful, t->why);
}

static bool adopt_header(table_state *t, const header *h, char separator) {
    if (!check_doubts(t))
        return false;
    for (size_t i = 0; i < t->reader->required; i++)
        if (!h->present[i])
            return FAIL(t->why, "the header has no column '%s'", t->reader->names[i]);
    if (h->repeated)
        return FAIL(t->why, "the header has the column '%s' twice", h->repeated);
    memcpy(t->wanted_as, h->wanted_as, sizeof t->wanted_as);
    t->column_count = h->column_count;
    t->separator = separator;
    t->row.style = (number_style){.comma_expected = true};
    t->has_header = true;
    return true;
}

static void on_cell(void *bytes, size_t size, void *state) {
    table_state *t = state;
    size_t column = t->cell_count++;
    if (size > 0)
        t->last_filled = column + 1;
    if (column == 0)
        t->is_comment = size > 0 && *(char *)bytes == '#';
    if (t->failed || column >= t->column_count || t->wanted_as[column] == IGNORED)
        return;
    if (t->stored + size + 1 > t->capacity) {
        t->capacity = 2 * (t->stored + size + 1);
        char *grown = realloc(t->storage, t->capacity);
        if (!grown) {
            t->failed = !FAIL_NO_MEMORY(t->why);
            return;
        }
        t->storage = grown;
    }
    t->offsets[t->wanted_as[column]] = t->stored;
    if (size > 0)
        memcpy(t->storage + t->stored, bytes, size);
    t->stored += size;
    t->storage[t->stored++] = '\0';
}

static bool deliver_row(table_state *t) {
    if (t->last_filled == 0 || (t->is_comment && t->cell_count < t->column_count))
        return true;
    if (t->cell_count < t->column_count)
        return FAIL(t->why, "the row is short: %zu cells, where the header has %zu", t->cell_count,
                    t->column_count);
    if (t->last_filled > t->column_count)
        return FAIL(t->why,
                    "the row has %zu cells, where the header has %zu; with decimal commas, "
                    "separate the cells by semicolons",
                    t->last_filled, t->column_count);
    memset(t->row.cells, 0, sizeof t->row.cells);
    for (size_t column = 0; column < t->column_count; column++)
        if (t->wanted_as[column] != IGNORED)
            t->row.cells[t->wanted_as[column]] =
                trim(t->storage + t->offsets[t->wanted_as[column]]);
    t->row_count++;
    if (!t->row.style.doubtful[0])
        t->doubtful_line = t->row.line;
    return t->reader->on_row(t->reader->context, &t->row, t->why);
}

static void on_row_end(int terminator, void *state) {
    (void)terminator;
    table_state *t = state;
    t->failed = t->failed || !deliver_row(t);
    t->cell_count = t->last_filled = t->stored = 0;
    t->in_row = false;
}

/* libcsv would otherwise trim tabs, even where they separate the cells. */
static int is_padding(unsigned char c) { return c == ' '; }

static bool feed_line(table_state *t, struct csv_parser *parser, const char *line, size_t length) {
    header h;
    char separator = '\0';
    if (!t->in_row && (separator = find_header(&h, t, line, length))) {
        csv_set_delim(parser, (unsigned char)separator);
        return adopt_header(t, &h, separator);
    }
    if (!t->has_header || (!t->in_row && strncasecmp(line, "sep=", 4) == 0 && length == 5))
        return true;
    t->in_row = true;
    if (csv_parse(parser, line, length, on_cell, on_row_end, t) != length ||
        csv_parse(parser, "\n", 1, on_cell, on_row_end, t) != 1)
        return FAIL(t->why, "%s",
                    csv_error(parser) == CSV_EPARSE ? "a quote is out of place" : "out of memory");
    return !t->failed;
}

static bool feed_lines(table_state *t, struct csv_parser *parser, const char *text) {
    for (size_t line = 1; *text && (t->has_header || line <= MAX_TITLE_LINES); line++) {
        size_t length = strcspn(text, "\n");
        if (!t->in_row)
            t->row.line = line;
        if (!feed_line(t, parser, text, length))
            return FAIL_AT(t->why, "line %zu", t->row.line);
        text += length + (text[length] == '\n');
    }
    if (t->in_row)
        return FAIL(t->why, "line %zu: a quote is never closed", t->row.line);
    if (!check_doubts(t))
        return FAIL_AT(t->why, "line %zu", t->row.line);
    if (t->has_header)
        return t->row_count > 0 || FAIL(t->why, "there are no rows below the header");
    failure_set(t->why, "line 1: no header; it must name the columns");
    for (size_t i = 0; i < t->reader->required; i++)
        append_text(t->why->message, sizeof t->why->message, "%s%s", i ? "," : " ",
                    t->reader->names[i]);
    return false;
}

bool table_parse(const char *text, const table_reader *reader, failure *why) {
    table_state t = {.reader = reader, .why = why, .row.names = reader->names};
    struct csv_parser parser;
    csv_init(&parser, CSV_REPALL_NL);
    csv_set_space_func(&parser, is_padding);
    csv_set_blk_size(&parser, 1 << 20);
    bool complete = feed_lines(&t, &parser, text);
    csv_free(&parser);
    free(t.storage);
    return complete;
}

bool table_read(const char *path, const table_reader *reader, failure *why) {
    file_contents contents;
    if (!read_text_file(path, MAX_TABLE_BYTES, &contents, why))
        return false;
    bool complete = table_parse(contents.bytes, reader, why);
    free(contents.bytes);
    return complete || FAIL_AT(why, "%s", path);
}

bool table_number(table_row *row, size_t column, double *value, failure *why) {
    return parse_number(row->cells[column], &row->style, value, why) ||
           FAIL_AT(why, "column %s", row->names[column]);
}
