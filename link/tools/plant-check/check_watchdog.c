/* A run that is abandoned, but for stale commands that must not keep it alive. */
#include "probe.h"

#include <math.h>
#include <stdio.h>

static bool await_fault(probe *self, double *waited) {
    double watchdog = self->start.watchdog;
    double limit = 1.5 * watchdog + self->start.period;
    uint64_t answered = self->seq;
    double abandoned = iadp_now();
    probe_command(self, self->run, answered);
    bool faulted = false;
    for (*waited = 0; !faulted && *waited < limit; *waited = iadp_now() - abandoned) {
        faulted = probe_expect(self, IADP_MESSAGE_FAULT, watchdog / 10);
        if (!faulted) {
            probe_command(self, self->run, answered);
            probe_command(self, "another-run", self->seq);
        }
    }
    if (!faulted) {
        return iadp_fail(&self->problem,
                         "no fault came within %.2f s of the last fresh command, with a watchdog "
                         "of %g s; meanwhile only stale commands were sent",
                         limit, watchdog);
    }
    return *waited >= 0.8 * watchdog ||
           iadp_fail(&self->problem, "a fault came after %.2f s, with a watchdog of %g s", *waited,
                     watchdog);
}

static bool check_ended(probe *self) {
    probe_command(self, self->run, self->seq);
    if (probe_expect(self, IADP_MESSAGE_SAMPLE, 0.05 + 1.5 * self->start.period)) {
        return iadp_fail(&self->problem, "a sample came after the fault");
    }
    probe_start(self);
    return probe_expect(self, IADP_MESSAGE_SAMPLE, 2 + probe_patience(self));
}

void check_watchdog(checkup *check, iadp_clock clock) {
    probe self;
    double waited = 0;
    bool fired = probe_open(&self, check, clock);
    if (fired) {
        probe_start(&self);
        fired = probe_expect(&self, IADP_MESSAGE_SAMPLE, 2 + probe_patience(&self)) &&
                probe_step(&self) && await_fault(&self, &waited);
    }
    char what[96] = "the watchdog ends an abandoned run";
    if (fired) {
        snprintf(what, sizeof what, "the watchdog of %g s ends an abandoned run, after %.3f s",
                 self.start.watchdog, waited);
    }
    if (report(check, fired, what, &self.problem,
               "time the start's `watchdog` on a monotonic clock from the last fresh command (this "
               "run's token, and a seq not answered before); when it runs out, write the safe "
               "inputs and send `fault` with `run`")) {
        report(check, check_ended(&self), "that run stays ended, and a new one starts",
               &self.problem, "after a fault, forget the token and wait for the next `start`");
    }
    probe_close(&self);
}
