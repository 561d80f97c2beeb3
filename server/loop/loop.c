#include "loop/loop.h"

#include "loop/recorder.h"

#include <math.h>
#include <string.h>

/* The longest that a waiting loop goes without looking at the emergency stop. */
enum {
    POLL_MS = 2
};

/* A plant may need a moment to get going, and has had no command yet. In s. */
static const double FIRST_SAMPLE_GRACE = 2.0;

/* In lockstep the next sample is moments away, and waking a sleeping core costs more than looking
 * for it this long. In s. */
static const double EAGER_WAIT = 200e-6;

/* A poll that takes longer than the first was held up, and then gets up to the second. In s. */
static const double OWN_STALL = 0.05;
static const double CATCH_UP = 0.5;

/* What the plant sent: a sample, or the reason for there being none. */
typedef struct {
    iadp_link_event event;
    loop_step step;
    iadp_error error;
    double arrived;
} delivery;

typedef struct {
    const loop_setup *setup;
    const run_settings *settings;
    iadp_supervisor supervisor;
    recorder record;
    run_ending ending;
    bool attempt_is_over;
    bool learned_last;
    /* In real time, the delivery after the current one may be known already. */
    delivery deliveries[2];
    delivery *current, *next;
} loop;

size_t loop_largest_record(const iadp_controller *controller) {
    return snapshots_largest_record(controller);
}

/* Every way out of an attempt comes through here, and the plant hears of it before anything else.
 */
static void end_attempt(loop *self, run_ending ending) {
    const plant_port *port = &self->setup->port;
    if (self->record.box.plant_is_running) {
        ending.stop = port->stop(port->self) ? STOP_ACKNOWLEDGED : STOP_UNANSWERED;
        self->record.box.plant_is_running = false;
    } else {
        ending.stop = self->ending.stop;
    }
    self->ending = ending;
    self->attempt_is_over = true;
}

static void end_with_supervisors_fault(loop *self) {
    const iadp_supervisor *supervisor = &self->supervisor;
    run_ending ending = {
        .state = RUN_FAULTED, .fault = supervisor->fault, .cause = supervisor->cause};
    if (supervisor->fault == IADP_FAULT_STATE_LIMIT) {
        size_t i = supervisor->tripped_state;
        const iadp_label *label = &self->setup->plan->description.states[i];
        iadp_fail(&ending.cause, "The state \"%s\" reached %g, outside its limits of %g to %g%s%s.",
                  label->name, self->current->step.reading.sample.x[i], supervisor->plant.x_min[i],
                  supervisor->plant.x_max[i], label->unit[0] ? " " : "", label->unit);
    }
    end_attempt(self, ending);
}

static void end_with_fault(loop *self, iadp_fault fault, const char *message) {
    iadp_supervisor_trip(&self->supervisor, fault, message);
    end_with_supervisors_fault(self);
}

static void end_without_fault(loop *self, bool finished, const char *message) {
    run_ending ending = {.state = finished ? RUN_FINISHED : RUN_STOPPED};
    iadp_fail(&ending.cause, "%s", message);
    end_attempt(self, ending);
}

/* Ends the attempt if somebody, or the store, wants it ended. */
static bool end_if_told(loop *self) {
    const char *stop_reason = controls_stop_reason(self->setup->controls);
    const char *storage_failure = outbox_failure(&self->record.box);
    if (controls_emergency(self->setup->controls)) {
        end_with_fault(self, IADP_FAULT_EMERGENCY_STOP, "The emergency stop was pressed.");
    } else if (storage_failure != NULL) {
        end_with_fault(self, IADP_FAULT_STORAGE, storage_failure);
    } else if (stop_reason != NULL) {
        end_without_fault(self, false, stop_reason);
    }
    return self->attempt_is_over;
}

static void receive(loop *self, delivery *into, int timeout_ms) {
    const plant_port *port = &self->setup->port;
    into->event = port->receive(port->self, timeout_ms, &into->step.reading, &into->error);
    into->arrived = iadp_now();
}

static void give_way(const loop *self) {
    if (self->setup->port.give_way != NULL) {
        self->setup->port.give_way();
    }
}

/* Returns with something in `got`, unless the attempt has ended. */
static void await_delivery(loop *self, delivery *got, double since, double patience) {
    double deadline = since + patience;
    double looked = since;
    bool forgiven = false;
    while (!end_if_told(self)) {
        bool eager = self->settings->clock == IADP_LOCKSTEP && looked < since + EAGER_WAIT;
        receive(self, got, eager ? 0 : POLL_MS);
        if (got->event != IADP_LINK_QUIET) {
            return;
        }
        give_way(self);
        /* If it was this process that stood still, the plant's messages are only now coming in. */
        if (got->arrived > deadline && got->arrived - looked > OWN_STALL && !forgiven) {
            deadline = got->arrived + fmin(patience, CATCH_UP);
            forgiven = true;
        }
        if (got->arrived > deadline) {
            iadp_fail(&got->error, "The plant sent no fresh sample for %g s.", patience);
            end_with_fault(self, IADP_FAULT_LINK_LOST, got->error.message);
            return;
        }
        looked = got->arrived;
        recorder_publish_if_due(&self->record, looked);
    }
}

/* Makes the next sample the current one, or ends the attempt. */
static bool await_sample(loop *self, double since, double patience) {
    delivery *got = self->next;
    self->next = self->current;
    self->next->event = IADP_LINK_QUIET;
    self->current = got;
    if (got->event == IADP_LINK_QUIET) {
        await_delivery(self, got, since, patience);
    }
    if (got->event == IADP_LINK_BAD_SAMPLE) {
        end_with_fault(self, IADP_FAULT_BAD_SAMPLE, got->error.message);
    } else if (got->event == IADP_LINK_FAULT) {
        end_with_fault(self, IADP_FAULT_PLANT, got->error.message);
    } else if (got->event == IADP_LINK_SAMPLE && got->step.reading.sample.t < 0) {
        end_with_fault(self, IADP_FAULT_BAD_SAMPLE, "A sample's t is negative.");
    }
    return !self->attempt_is_over;
}

static void apply_changes(loop *self, double t) {
    run_changes changes;
    if (!controls_take_changes(self->setup->controls, &changes)) {
        return;
    }
    if (changes.has_setpoint) {
        iadp_controller_set_setpoint(self->setup->controller, changes.setpoint);
    }
    if (changes.has_learn) {
        iadp_controller_set_learning(self->setup->controller, changes.learn);
    }
    recorder_note_changes(&self->record, &changes, t);
}

/* Computes the command for the current sample, or ends the attempt. */
static bool decide(loop *self, bool is_last) {
    loop_step *step = &self->current->step;
    if (!iadp_supervisor_admit(&self->supervisor, &step->reading.sample)) {
        end_with_supervisors_fault(self);
    } else if (is_last) {
        end_without_fault(self, true, "The run lasted its whole duration.");
    } else {
        apply_changes(self, step->reading.sample.t);
        iadp_controller_act(self->setup->controller, &step->reading.sample, step->command);
        if (!iadp_supervisor_limit(&self->supervisor, step->command)) {
            end_with_supervisors_fault(self);
        }
    }
    return !self->attempt_is_over && !end_if_told(self);
}

/* Sends the command unless, in real time, a newer message has overtaken its sample. One that cannot
 * be queued needs no more handling than that: both ends' watchdogs cover it. */
static bool send_if_newest(loop *self) {
    const plant_port *port = &self->setup->port;
    if (self->settings->clock == IADP_REALTIME) {
        receive(self, self->next, 0);
    }
    const loop_step *step = &self->current->step;
    bool sent = self->next->event == IADP_LINK_QUIET &&
                port->command(port->self, step->reading.seq, step->command);
    if (!sent) {
        iadp_supervisor_withdraw(&self->supervisor);
    }
    return sent;
}

static void record_step(loop *self, double sent, bool overtaken) {
    const plant_port *port = &self->setup->port;
    delivery *got = self->current;
    got->step.times =
        timing_add(&self->record.timing, &got->step.reading, got->arrived, sent, overtaken);
    self->record.timing.stale = port->stale_count != NULL ? port->stale_count(port->self) : 0;
    recorder_add_step(&self->record, &got->step);
    recorder_publish_if_due(&self->record, got->arrived);
}

/* One period. The command goes first; learning and the record wait until it is on its way. */
static void answer_sample(loop *self) {
    loop_step *step = &self->current->step;
    iadp_sample *sample = &step->reading.sample;
    const run_settings *settings = self->settings;
    /* The slack is for plants that add up their time, and so fall a hair short. */
    bool is_last = settings->duration > 0 && sample->t >= settings->duration - settings->period / 4;
    sample->t += self->record.attempt_began_at;

    if (!decide(self, is_last)) {
        if (self->ending.fault != IADP_FAULT_BAD_SAMPLE) {
            memcpy(step->command, self->supervisor.plant.u_safe, sizeof step->command);
            record_step(self, NAN, false);
            self->learned_last = false;
        }
        return;
    }
    bool sent = send_if_newest(self);
    double sent_at = sent ? iadp_now() : NAN;
    give_way(self);

    recorder_before_learning(&self->record, sample->t);
    if (!iadp_controller_learn(self->setup->controller, sample)) {
        end_with_fault(self, IADP_FAULT_DIVERGED, "The controller's weights overflowed.");
    }
    self->learned_last = true;
    record_step(self, sent_at, !sent);
}

static void start_plant(loop *self) {
    const run_plan *plan = self->setup->plan;
    /* Each attempt gets its own noise, and none shares a neighbouring seed's. */
    uint64_t seed = (uint64_t)(plan->settings.seed + (self->record.status.attempt - 1) * 1000003);
    iadp_start start = {.clock = (iadp_clock)plan->settings.clock,
                        .period = plan->settings.period,
                        .watchdog = plan->settings.watchdog,
                        .seed = seed & UINT32_MAX,
                        .options = iadp_json_member(plan->spec, "plant_options"),
                        .wants_terms = plan->config.type->needs_terms};
    self->record.box.plant_is_running = true;
    if (!self->setup->port.start(self->setup->port.self, &plan->description.plant, &start)) {
        end_with_fault(self, IADP_FAULT_LINK_LOST, "The plant could not be told to start.");
    }
}

static void run_attempt(loop *self, double began_at) {
    iadp_supervisor_init(&self->supervisor, &self->setup->plan->description.plant,
                         self->settings->limits.slew);
    self->attempt_is_over = false;
    self->next->event = IADP_LINK_QUIET;
    if (end_if_told(self)) {
        return;
    }
    recorder_begin_attempt(&self->record, began_at);
    start_plant(self);

    double heard = iadp_now();
    double patience = fmax(self->settings->watchdog, FIRST_SAMPLE_GRACE);
    while (!self->attempt_is_over && await_sample(self, heard, patience)) {
        answer_sample(self);
        heard = self->current->arrived;
        patience = self->settings->watchdog;
    }
}

/* Only a trip earns another attempt, and only if the plant is known to have stopped. */
static bool may_try_again(const loop *self) {
    return self->ending.fault == IADP_FAULT_STATE_LIMIT && self->ending.stop == STOP_ACKNOWLEDGED &&
           self->setup->plan->description.resets &&
           self->record.status.attempt < self->settings->attempts;
}

void loop_run(const loop_setup *setup) {
    loop self = {.setup = setup, .settings = &setup->plan->settings};
    self.current = &self.deliveries[0];
    self.next = &self.deliveries[1];
    recorder_begin(&self.record, setup->plan, setup->controller, setup->channel, setup->controls);
    if (setup->warning != NULL) {
        recorder_note(&self.record, "warning", setup->warning);
    }

    run_attempt(&self, 0);
    while (may_try_again(&self)) {
        recorder_note(&self.record, "state_limit", self.ending.cause.message);
        iadp_controller_restart(setup->controller);
        run_attempt(&self, self.record.status.t + self.settings->period);
    }

    if (setup->release_plant != NULL) {
        setup->release_plant(setup->context);
    }
    recorder_end(&self.record, &self.ending, self.learned_last);
}
