/* One run, from start to stop. */
#include "probe.h"

#include <inttypes.h>
#include <math.h>

/* A rig may home itself before its first sample. */
static const double start_patience = 2;

static bool judge_time(probe *self) {
    const iadp_reading *reading = &self->message.reading;
    double expected = (double)reading->seq * self->start.period;
    /* A real-time plant may stamp a sample with the time at which it really measured. */
    double tolerance =
        self->start.clock == IADP_LOCKSTEP ? self->start.period / 2 : self->start.watchdog / 2;
    return fabs(reading->sample.t - expected) <= tolerance ||
           iadp_fail(&self->problem, "sample %" PRIu64 " has t = %g, where %g is due", reading->seq,
                     reading->sample.t, expected);
}

static bool check_start(checkup *check, probe *self) {
    probe_start(self);
    bool started =
        probe_expect(self, IADP_MESSAGE_SAMPLE, start_patience + probe_patience(self)) &&
        (self->seq == 0 || iadp_fail(&self->problem, "the first seq is %" PRIu64, self->seq)) &&
        judge_time(self);
    return report(
        check, started, "start is answered with sample 0", &self->problem,
        "end any other run; answer `start` with a `sample` that has its `run`, seq 0, t "
        "0, and finite x and u as long as the description's lists; ignore unknown fields");
}

static bool holds_safe_inputs(const probe *self) {
    const iadp_plant *plant = self->plant;
    bool safe = true;
    for (size_t j = 0; j < plant->m; j++) {
        safe &= fabs(self->message.reading.sample.u[j] - plant->u_safe[j]) <=
                0.01 * (plant->u_max[j] - plant->u_min[j]);
    }
    return safe;
}

static bool check_steps(checkup *check, probe *self) {
    bool stepped = true;
    bool safe = true;
    double until = iadp_now() + 0.2;
    for (int i = 0; stepped && i < 20 && (i < 2 || iadp_now() < until); i++) {
        double before = self->message.reading.sample.t;
        stepped = probe_step(self) &&
                  (self->message.reading.sample.t > before ||
                   iadp_fail(&self->problem, "t does not advance from %g", before)) &&
                  judge_time(self);
        safe &= holds_safe_inputs(self);
    }
    if (report(
            check, stepped, "samples follow, in order", &self->problem,
            "raise seq by one each period, set t to seq x period in seconds, and never send NaN")) {
        advise(check, safe, "samples report the safe inputs that were sent",
               "put the input that was really in force into u, in the description's units");
    }
    return stepped;
}

/* In real time, the same shows in the watchdog's check. */
static bool check_stale_commands(checkup *check, probe *self) {
    probe_command(self, "another-run", self->seq);
    probe_command(self, self->run, self->seq - 1);
    bool dropped = !probe_expect(self, IADP_MESSAGE_SAMPLE, self->start.watchdog / 4);
    iadp_fail(&self->problem, "a sample followed one of them");
    return report(check, dropped, "commands with another token or an old seq are dropped",
                  &self->problem,
                  "obey a command only if `run` is this run's and `seq` is the last sample's");
}

static bool check_describe(checkup *check, probe *self) {
    bool going = probe_step(self);
    probe_send(self, iadp_message_create("describe", NULL));
    going = going && probe_expect(self, IADP_MESSAGE_DESCRIPTION, probe_patience(self)) &&
            probe_step(self);
    return report(check, going, "describe is answered during a run", &self->problem,
                  "answer `describe` at any time, to whoever asks, and let the run go on");
}

/* Keeps the first run fed until the rival has its answer. */
static bool await_refusal(probe *self, probe *rival) {
    double deadline = iadp_now() + start_patience + probe_patience(self);
    while (!probe_expect(rival, IADP_MESSAGE_FAULT, 0.01)) {
        if (rival->has_sample) {
            return iadp_fail(&self->problem, "the second start was given a sample");
        }
        if (iadp_now() >= deadline) {
            return iadp_fail(&self->problem, "the second start got no fault with its token");
        }
        if (!probe_step(self)) {
            return false;
        }
    }
    return true;
}

/* Samples that were already on their way prove nothing, so a description marks the place. */
static bool is_still_running(probe *self) {
    probe_send(self, iadp_message_create("describe", NULL));
    return (probe_expect(self, IADP_MESSAGE_DESCRIPTION, probe_patience(self)) &&
            probe_step(self)) ||
           iadp_fail(&self->problem, "the run ended: %s", self->problem.message);
}

static bool check_rival(checkup *check, probe *self) {
    probe rival;
    bool refused = probe_open(&rival, check, self->start.clock) ||
                   iadp_fail(&self->problem, "%s", rival.problem.message);
    if (refused) {
        probe_start(&rival);
        refused = await_refusal(self, &rival) && is_still_running(self);
    }
    if (!rival.has_sample) {
        rival.run[0] = '\0';
    }
    probe_close(&rival);
    return report(check, refused, "a second controller is refused", &self->problem,
                  "during a run, answer another `start` with a `fault` that has the newcomer's "
                  "token, sent to the newcomer's routing id");
}

static bool check_foreign_stop(checkup *check, probe *self) {
    probe_send(self, iadp_message_create("stop", "another-run"));
    return report(check, is_still_running(self), "a stop with another token is dropped",
                  &self->problem, "during a run, obey `stop` only if `run` is this run's");
}

static void check_stop(checkup *check, probe *self) {
    bool stopped = probe_stop(self);
    if (stopped && probe_hear(self, iadp_now() + 0.05 + 1.5 * self->start.period) &&
        self->message.type == IADP_MESSAGE_SAMPLE) {
        stopped = iadp_fail(&self->problem, "a sample came after `stopped`");
    }
    report(check, stopped, "stop is acknowledged, and ends the samples", &self->problem,
           "on `stop`, write the safe inputs, end the run, then send `stopped` with its `run`");
}

bool check_protocol(checkup *check, iadp_clock clock) {
    probe self;
    bool usable = probe_open(&self, check, clock) ||
                  report(check, false, "a socket opens", &self.problem, "check the endpoint");
    usable = usable && check_start(check, &self) && check_steps(check, &self);
    /* After one failure the run's state is unknown, and later findings would mislead. */
    if (usable && (clock == IADP_REALTIME || check_stale_commands(check, &self)) &&
        check_describe(check, &self) && check_rival(check, &self) &&
        check_foreign_stop(check, &self)) {
        check_stop(check, &self);
    }
    if (!self.has_sample && self.message.type == IADP_MESSAGE_FAULT) {
        self.run[0] = '\0'; /* refused: somebody else's run must not hear a stop */
    }
    probe_close(&self);
    return usable;
}
