/* Does the plant keep its period in real time? */
#include "probe.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    MOST_SAMPLES = 1 << 18
};

typedef struct {
    size_t count;
    uint64_t periods;
    double lag[MOST_SAMPLES]; /* arrival less the sample's t */
    double first_t, last_t;
} record;

static bool collect(probe *self, double seconds, record *samples) {
    probe_start(self);
    if (!probe_expect(self, IADP_MESSAGE_SAMPLE, 2 + probe_patience(self))) {
        return false;
    }
    /* By the plant's own count, so that a stall here does not leave only delayed samples. */
    double periods = seconds / self->start.period;
    double until = iadp_now() + 2 * seconds + probe_patience(self);
    samples->count = 0;
    while (samples->count < MOST_SAMPLES &&
           (samples->count < 6 || ((double)self->seq < periods && iadp_now() < until))) {
        if (!probe_step(self)) {
            return false;
        }
        samples->last_t = self->message.reading.sample.t;
        samples->first_t = samples->count ? samples->first_t : samples->last_t;
        samples->lag[samples->count++] = self->heard_at - samples->last_t;
    }
    samples->periods = self->seq;
    return true;
}

static double least(const double *values, size_t count) {
    double found = INFINITY;
    for (size_t i = 0; i < count; i++) {
        found = fmin(found, values[i]);
    }
    return found;
}

/* Delays only ever add, so the least lag early and late in the run shows the clock's own rate. */
static void judge_rate(checkup *check, const record *samples) {
    size_t third = samples->count / 3;
    double drift = least(samples->lag + samples->count - third, third) - least(samples->lag, third);
    double excess = drift / ((samples->last_t - samples->first_t) * 2 / 3);
    iadp_error problem;
    iadp_fail(&problem, "t runs %s than the wall clock: a second of it takes about %.2f s",
              excess > 0 ? "slower" : "faster", 1 + excess);
    report(check, fabs(excess) < 0.05, "t keeps pace with the wall clock", &problem,
           "send sample k at start + k x period on a monotonic clock, whether or not a command "
           "came; do not sleep a whole period after each step");
}

static int compare(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void judge_regularity(checkup *check, record *samples) {
    double period = check->description.plant.period;
    size_t count = samples->count;
    double lost = 1 - (double)count / (double)samples->periods;
    char what[160];
    snprintf(what, sizeof what, "%.1f%% of the periods had no sample", 100 * lost);
    advise(check, lost <= 0.01, what, "make reading and writing quicker, or the period longer");
    qsort(samples->lag, count, sizeof *samples->lag, compare);
    const double *lag = samples->lag;
    double p99 = lag[count * 99 / 100] - lag[0];
    snprintf(what, sizeof what,
             "jitter over %zu samples: median %.3f ms, 99%% %.3f ms, worst %.3f ms", count,
             1e3 * (lag[count / 2] - lag[0]), 1e3 * p99, 1e3 * (lag[count - 1] - lag[0]));
    advise(check, p99 <= period / 2, what,
           "keep it under half a period: use real-time priority, a wired network or ipc, a "
           "quieter machine, or a longer period");
}

void check_timing(checkup *check) {
    static record samples;
    probe self;
    bool collected =
        probe_open(&self, check, IADP_REALTIME) && collect(&self, check->seconds, &samples);
    if (report(check, collected, "a longer run holds", &self.problem,
               "send a sample every period until `stop`")) {
        judge_rate(check, &samples);
        judge_regularity(check, &samples);
    }
    probe_close(&self);
}
