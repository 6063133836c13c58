/* A run's results for a person to read. The rows must come case by case. */
#ifndef RESULTS_SUMMARY_H
#define RESULTS_SUMMARY_H

#include "row.h"

/* A table per case, then what the suite asks for, then the winners. */
void print_summary(FILE *stream, const result_table *table);
void warn_of_wide_intervals(const result_table *table);

/* The rows of one case. */
typedef struct {
    const result_row *begin, *end;
} case_rows;

/* Prints nothing for a case with no strategies to compare. */
void print_strategy_verdicts(FILE *stream, case_rows rows);
void print_case_name(FILE *stream, const result_row *row, int width);

#endif
