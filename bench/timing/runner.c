#include "runner.h"

#include "progress.h"

typedef struct {
    const run_settings *settings;
    progress bar;
    size_t round;
    double work_done, work_left; /* in guessed seconds; the bar scales them by the true pace */
} runner;

typedef struct {
    bench_case *current;
    round_settings round;
} child_job;

static round_settings settings_of_round(const run_settings *settings, size_t round) {
    size_t extra = round < settings->repetitions % settings->processes;
    return (round_settings){settings->repetitions / settings->processes + extra, settings->min_time,
                            round == 0, settings->json};
}

/* Only the proportions matter, and only to the progress bar. */
static double guess_seconds(const bench_case *c, round_settings round) {
    const double fragments = (double)c->view.count;
    const double pairs = fragments * ((double)c->view.scene.light_count + 1);
    double seconds = 3e-8 * fragments + (round.validates ? 2.5e-8 * pairs : 0);
    for (const entry *e = c->entries; e < c->entries + c->entry_count; e++) {
        bool is_scalar = e->kernel && strcmp(e->kernel->info.isa, "scalar") == 0;
        double once = pairs * (is_scalar ? 1.1e-8 : e->kernel ? 1.2e-9 : 1e-10);
        seconds +=
            (double)round.repetitions * larger(1.7 * round.min_time, once / (double)c->threads);
        seconds += round.validates && e->kernel ? once / 2 + 1.5e-8 * fragments : 0;
    }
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

static void keep_pending_samples(const bench_case *c) {
    for (entry *e = c->entries; e < c->entries + c->entry_count; e++) {
        if (e->pending > 0)
            e->samples_by_process[e->process_count++] = e->pending;
        e->sample_count += e->pending;
    }
}

/* A kernel that crashes or hangs is struck out, and the round starts again without it. */
static bool run_round_of_case(runner *r, bench_case *c, failure *why) {
    child_job job = {c, settings_of_round(r->settings, r->round)};
    const double pairs = (double)c->view.count * ((double)c->view.scene.light_count + 1);
    const double patience = 10 + 20 * job.round.min_time + 1e-6 * pairs;
    for (;;) {
        for (entry *e = c->entries; e < c->entries + c->entry_count; e++)
            e->pending = 0;
        c->running = NULL;
        c->done = 0;
        child process;
        if (!child_start(&process, &c->pulse, patience, measure_in_child, &job, why))
            return false;
        child_state state = watch(r, &process, &job, why);
        if (c->obstacle.message[0])
            return FAIL(why, "%s", c->obstacle.message);
        if (state == CHILD_FINISHED)
            keep_pending_samples(c);
        if (state == CHILD_FINISHED || was_interrupted())
            return true;
        if (!c->running || !c->running->kernel || c->running->fault[0])
            return FAIL_AT(why, "the process that times %zu fragments", c->view.count);
        format_text(c->running->fault, sizeof c->running->fault, "%s", why->message);
    }
}

bool run_plan(const plan *p, const run_settings *settings, failure *why) {
    runner r = {.settings = settings, .bar = progress_start()};
    for (size_t round = 0; round < settings->processes; round++)
        for (size_t i = 0; i < p->case_count; i++)
            r.work_left += guess_seconds(&p->cases[i], settings_of_round(settings, round));
    bool healthy = true;
    for (; healthy && r.round < settings->processes && !was_interrupted(); r.round++) {
        if (!r.bar.on_terminal)
            fprintf(stderr, "round %zu of %zu\n", r.round + 1, settings->processes);
        for (size_t i = 0; healthy && i < p->case_count && !was_interrupted(); i++) {
            healthy = run_round_of_case(&r, &p->cases[i], why);
            double work = guess_seconds(&p->cases[i], settings_of_round(settings, r.round));
            r.work_done += work;
            r.work_left -= work;
        }
    }
    progress_clear(&r.bar);
    return healthy;
}
