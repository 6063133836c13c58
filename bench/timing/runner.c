#include "runner.h"

#include "gbench.h"
#include "progress.h"

typedef struct {
    machine *host;
    const run_settings *settings;
    progress bar;
    size_t round;
    double work_done, work_left; /* in guessed seconds; the bar scales them by the true pace */
    bool was_disturbed;
    double last_claim;
} runner;

typedef struct {
    bench_case *current;
    round_settings round;
} child_job;

static round_settings settings_of_round(const machine *host, const run_settings *settings,
                                        size_t round) {
    const size_t extra = round < settings->repetitions % settings->processes;
    return (round_settings){.host = host,
                            .repetitions = settings->repetitions / settings->processes + extra,
                            .min_time = settings->min_time,
                            .validates = round == 0,
                            .times_are_real = settings->times_are_real,
                            .json = settings->json};
}

/* The reference's time for a fragment of this case, which tells how quick the machine is. */
static double reference_seconds(const workload_view *view) {
    enum { TRIALS = 4, FRAGMENTS = 8 };
    double least = INFINITY;
    for (size_t trial = 0; trial < TRIALS; trial++) {
        fragment inputs[FRAGMENTS];
        for (size_t i = 0; i < FRAGMENTS; i++)
            inputs[i] = workload_fragment(view, i * view->count / FRAGMENTS);
        const double start = seconds_now();
        for (size_t i = 0; i < FRAGMENTS; i++)
            expect(&(expectation){0}, &view->scene, view->model, &inputs[i]);
        least = smaller(least, (seconds_now() - start) / FRAGMENTS);
    }
    return least;
}

/* A call's time, as a share of the reference's. */
static double guess_pace(const measurement *m) {
    if (!m->kernel)
        return 0;
    if (strcmp(m->kernel->info.isa, "scalar") == 0 || m->kernel->plugin_path)
        return 0.3;
    return m->kernel->library ? 0.03 : 0.06;
}

static double guess_seconds(const bench_case *c, round_settings round) {
    const double coding = is_packed(c->formats) ? 6 : 1; /* the reference's codecs are plain C */
    const double to_make = 2.5e-8 * coding, to_judge = 2e-8 * coding;
    const double to_move = 1e-9, to_start = 0.02, to_compile = 0.6;
    const double fragments = (double)c->view.count, reference = c->reference_seconds * fragments;
    const double helpers = (double)machine_capacity(round.host);
    double seconds = to_start + (to_make * fragments + (round.validates ? reference : 0)) / helpers;
    for (const measurement *m = c->measurements; m < end_of_measurements(c); m++) {
        const double call = (guess_pace(m) * reference + to_move * fragments) / (double)c->threads;
        seconds += (double)round.repetitions * larger(1.7 * round.min_time, call);
        if (m->kernel && m->kernel->staged)
            seconds += to_compile;
        if (round.validates && m->kernel)
            seconds += call + (guess_pace(m) * reference + to_judge * fragments) / helpers;
    }
    return seconds;
}

double estimate_seconds(bench_case *c, const machine *host, const run_settings *settings) {
    c->reference_seconds = reference_seconds(&c->view);
    double seconds = 0;
    for (size_t round = 0; round < settings->processes; round++)
        seconds += guess_seconds(c, settings_of_round(host, settings, round));
    return seconds;
}

static void measure_in_child(void *context) {
    child_job *job = context;
    case_measure(job->current, &job->round);
}

static child_state watch(runner *r, child *process, const child_job *job, failure *how) {
    const bench_case *c = job->current;
    const double work = guess_seconds(c, job->round);
    char activity[64];
    format_text(activity, sizeof activity, "round %zu/%zu, %s, %zu fragments", r->round + 1,
                r->settings->processes, model_name(c->view.model), c->view.count);
    child_state state = CHILD_RUNNING;
    /* Waking seldom keeps this process from disturbing the one that is timed. */
    for (int polls = 0; !was_interrupted() && (state = child_poll(process, how)) == CHILD_RUNNING;
         polls++) {
        progress_show(&r->bar, r->work_done + work * c->done, r->work_left - work * c->done,
                      activity);
        sleep_seconds(polls < 10 ? 0.005 : 0.04);
    }
    child_kill(process);
    return state;
}

static void keep_pending_samples(runner *r, const bench_case *c) {
    for (measurement *m = c->measurements; m < end_of_measurements(c); m++) {
        r->was_disturbed |= has_disturbed_sample(m, m->sample_count, m->sample_count + m->pending);
        if (m->pending > 0)
            m->samples_by_process[m->process_count++] = m->pending;
        m->sample_count += m->pending;
    }
}

/* Looking takes a tenth of a second, so on a machine that stays busy it is done only now and then.
 */
static void move_if_disturbed(runner *r, const plan *p) {
    if (!r->was_disturbed || seconds_now() - r->last_claim < 2)
        return;
    machine_claim(r->host, plan_most_threads(p), NULL);
    r->was_disturbed = false;
    r->last_claim = seconds_now();
}

/* A kernel that crashes or hangs is struck out, and the round starts again without it. */
static bool run_round_of_case(runner *r, bench_case *c, failure *why) {
    child_job job = {c, settings_of_round(r->host, r->settings, r->round)};
    const double pairs = (double)c->view.count * ((double)c->view.scene.light_count + 1);
    const double patience = 10 + 20 * job.round.min_time + 1e-6 * pairs;
    for (;;) {
        for (measurement *m = c->measurements; m < end_of_measurements(c); m++)
            m->pending = 0;
        c->running = NULL;
        c->done = 0;
        child process;
        if (!child_start(&process, &c->heartbeat, patience, measure_in_child, &job, why))
            return false;
        child_state state = watch(r, &process, &job, why);
        if (c->obstacle.message[0])
            return FAIL(why, "%s", c->obstacle.message);
        if (state == CHILD_FINISHED)
            keep_pending_samples(r, c);
        if (state == CHILD_FINISHED || was_interrupted())
            return true;
        if (!c->running || !c->running->kernel || c->running->fault[0])
            return FAIL_AT(why, "the process that times %zu fragments", c->view.count);
        format_text(c->running->fault, sizeof c->running->fault, "%s", why->message);
    }
}

bool run_plan(const plan *p, machine *host, const run_settings *settings, failure *why) {
    gbench_prepare();
    runner r = {
        .host = host, .settings = settings, .bar = progress_start(), .last_claim = seconds_now()};
    for (size_t i = 0; i < p->case_count; i++)
        r.work_left += estimate_seconds(&p->cases[i], host, settings);
    bool healthy = true;
    for (; healthy && r.round < settings->processes && !was_interrupted(); r.round++) {
        if (!r.bar.on_terminal)
            fprintf(stderr, "round %zu of %zu\n", r.round + 1, settings->processes);
        for (size_t i = 0; healthy && i < p->case_count && !was_interrupted(); i++) {
            move_if_disturbed(&r, p);
            healthy = run_round_of_case(&r, &p->cases[i], why);
            double work = guess_seconds(&p->cases[i], settings_of_round(host, settings, r.round));
            r.work_done += work;
            r.work_left -= work;
        }
    }
    progress_clear(&r.bar);
    return healthy;
}
