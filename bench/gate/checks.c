#include "checks.h"

#include "frames/frames.h"

#ifdef __GLIBC__
#include <malloc.h>
#endif

bool load_plain_trial(const check_context *c, size_t light_count, size_t count) {
    trial *t = c->trial;
    if (outcome_failed(c->calls->result))
        return false;
    trial_make_scene(t, PLAIN_TRIAL, light_count, trial_below(t, ANY_LIGHT_TYPE + 1));
    trial_make_fragments(t, count);
    return harness_load_trial(c->calls, t);
}

void shade_plainly(const check_context *c) {
    if (harness_load_trial(c->calls, c->trial))
        harness_try_setup(c->calls, c->trial->count, 0);
}

/* Users check a few kernels at a time. The library has dozens of strategies, which share most of
 * their code with its default kernels. */
static double weight_of(const candidate *kernel) {
    if (kernel->plugin_path)
        return 2;
    return kernel->library && !kernel->info.strategy[0] ? 1 : 0.4;
}

void run_all_checks(outcome *result, uint64_t seed, double effort) {
    static check *const checks[] = {check_simple_scenes, check_builtin_scenes, check_lengths,
                                    check_repeats,       check_changed_scenes, check_two_scenes,
                                    check_light_counts,  check_whole_numbers,  check_varied_scenes,
                                    check_culling,       check_extreme_scenes, check_neighbours,
                                    check_slices,        check_interleavings,  check_threads,
                                    check_leaks,         check_large_calls,    check_near_misses};
#ifdef M_PERTURB
    if (result->kernel->plugin_path) /* memory that is new, or freed, then holds huge numbers */
        mallopt(M_PERTURB, 0x81);
#endif
    harness calls = {.result = result};
    const check_context context = {&calls, &result->trial, effort * weight_of(result->kernel),
                                   effort > 1};
    result->rounds_cosines = !result->kernel->library;
    for (size_t i = 0; i < COUNT_OF(checks) && !outcome_failed(result); i++) {
        result->trial.random = random_stream(seed, i);
        calls.purpose = NULL;
        checks[i](&context);
    }
    if (outcome_failed(result))
        return; /* to release the scene might crash a kernel that is already known to be wrong */
    format_text(result->activity, sizeof result->activity, "releasing a scene");
    harness_close(&calls);
    result->call_count = 0;
    check_frames(result, seed, effort);
    result->activity[0] = '\0';
}
