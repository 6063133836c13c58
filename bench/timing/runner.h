/* Runs a plan. Each round gives every case a fresh process, so that a row's samples are spread over
 * processes and over the whole run, as the noise is. */
#ifndef TIMING_RUNNER_H
#define TIMING_RUNNER_H

#include "plan.h"

typedef struct {
    size_t repetitions, processes;
    double min_time;
    FILE *json; /* or NULL */
} run_settings;

/* Stops early, and successfully, on Ctrl-C. Rounds that finished stay in the plan either way. */
bool run_plan(const plan *p, const run_settings *settings, failure *why);

/* Warns of what would spoil the timing. */
void warn_of_conditions(const plan *p);

#endif
