/* Numbers as people and spreadsheets write them. What could mean two values is refused. */
#ifndef TEXT_NUMBER_H
#define TEXT_NUMBER_H

#include "support/failure.h"

/* What a file has shown so far of its decimal mark, which settles a value such as 1,234. */
typedef struct {
    bool comma_expected; /* take 1,234 as a decimal unless a point has been seen */
    bool saw_comma, saw_point;
    char doubtful[32]; /* a value like 1.234 that was read before anything settled it */
} number_style;

/* Takes nan and inf too. */
bool parse_number(const char *text, number_style *style, double *value, failure *why);
/* Always false. */
bool refuse_ambiguous(const char *text, failure *why);

/* A count, with or without thousands separators. */
bool parse_whole(const char *text, const number_style *style, double *value, failure *why);

#endif
