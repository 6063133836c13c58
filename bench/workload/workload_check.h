/* Checks for the gate to run in place of its own: a kernel, or colours computed elsewhere, on one
 * workload. The check owns its colours, and borrows the views. */
#ifndef WORKLOAD_WORKLOAD_CHECK_H
#define WORKLOAD_WORKLOAD_CHECK_H

#include "gate/outcome.h"
#include "workload.h"

typedef struct {
    workload_view views[2]; /* by model */
    float (*colors)[3];     /* NULL to shade with the outcome's kernel */
    size_t color_count;
} workload_check;

/* Columns r, g and b. */
bool workload_check_read_colors(workload_check *check, const char *path, failure *why);
void workload_check_run(outcome *result, const void *context);

#endif
