/* The gate's checks of one kernel and model. Each stops at the first failure. */
#ifndef GATE_CHECKS_H
#define GATE_CHECKS_H

#include "harness.h"

/* All of them, the simplest first, so that the first failure is the easiest to read. */
void run_all_checks(outcome *result, uint64_t seed, double effort);

typedef struct {
    harness *calls;
    trial *trial; /* the outcome's, with a random stream for this check alone */
    double depth; /* the effort, scaled for the kind of kernel */
    bool climbs;  /* from the worst inputs towards worse ones */
} check_context;

/* Whether to go on to round `done` + 1 of a check that has `at_depth_1` rounds at depth 1. */
static inline bool has_round(const check_context *c, size_t done, double at_depth_1) {
    return (double)done < c->depth * at_depth_1 && !outcome_failed(c->calls->result);
}

/* For going through a list: 1 from depth 1 up. Odd, so that every remainder of a vector's width
 * comes up. */
static inline size_t stride_of(const check_context *c) { return (size_t)ceil(1 / c->depth) | 1; }

static inline shade_layout own_layout(const check_context *c) {
    return c->trial->kernel->info.layout;
}

/* The library's kernels take every layout. */
static inline shade_layout any_layout(const check_context *c) {
    return c->trial->kernel->library && trial_chance(c->trial, 0.4)
               ? (shade_layout)trial_below(c->trial, 3)
               : own_layout(c);
}

/* Makes a PLAIN_TRIAL and loads it. */
bool load_plain_trial(const check_context *c, size_t light_count, size_t count);
/* Loads the trial as it stands, and makes one call with the plainest setup. */
void shade_plainly(const check_context *c);

typedef void check(const check_context *c);

/* check_accuracy.c */
check check_simple_scenes, check_builtin_scenes, check_varied_scenes, check_whole_numbers,
    check_light_counts, check_culling, check_extreme_scenes;
/* check_buffers.c */
check check_lengths, check_large_calls, check_neighbours;
/* check_near_misses.c */
check check_near_misses;
/* check_state.c */
check check_repeats, check_changed_scenes, check_two_scenes, check_leaks;
/* check_threads.c */
check check_slices, check_interleavings, check_threads;

#endif
