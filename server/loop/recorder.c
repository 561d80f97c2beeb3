#include "loop/recorder.h"

#include <stdio.h>
#include <string.h>

/* In s of wall time. */
static const double STATUS_INTERVAL = 0.1;
static const double KNOWLEDGE_INTERVAL = 0.5;

void recorder_begin(recorder *record, const run_plan *plan, const iadp_controller *controller,
                    run_channel *channel, const run_controls *controls) {
    const run_settings *settings = &plan->settings;
    /* Half the watchdog, so that a stalled disk is blamed before the plant gives up on us. */
    double patience = settings->clock == IADP_LOCKSTEP ? settings->watchdog / 2 : 0;
    *record = (recorder){.plan = plan,
                         .controller = controller,
                         .box = {.channel = channel, .controls = controls, .patience = patience},
                         .objective = plan->config.objective,
                         .status = {.n = plan->description.plant.n,
                                    .m = plan->description.plant.m,
                                    .learn = plan->config.learn}};
    timing_init(&record->timing, (iadp_clock)settings->clock, settings->period);
    iadp_controller_report(controller, &record->status.report);
    snapshots_begin(&record->history, &record->box, plan, controller);
}

static void add_event(recorder *record, const event_record *event) {
    event_record *slot = outbox_reserve(&record->box, RECORD_EVENT, sizeof *slot);
    if (slot != NULL) {
        *slot = *event;
        channel_publish(record->box.channel);
    }
}

/* An event that belongs to the sample about to be stored. */
static event_record coming_event(const recorder *record, double t, const char *kind,
                                 const char *message) {
    event_record event = {.sample = record->status.samples, .t = t, .kind = kind};
    iadp_fail(&event.text, "%s", message);
    return event;
}

void recorder_note(recorder *record, const char *kind, const char *message) {
    event_record event = coming_event(record, record->status.t, kind, message);
    event.sample -= event.sample > 0;
    add_event(record, &event);
}

void recorder_note_changes(recorder *record, const run_changes *changes, double t) {
    if (changes->has_setpoint) {
        memcpy(record->objective.setpoint, changes->setpoint, sizeof changes->setpoint);
        event_record event = coming_event(record, t, "setpoint", "The setpoint was changed.");
        event.value_count = record->status.n;
        memcpy(event.values, changes->setpoint, sizeof event.values);
        add_event(record, &event);
    }
    if (changes->has_learn) {
        record->status.learn = changes->learn;
        event_record event =
            coming_event(record, t, "learning",
                         changes->learn ? "Learning was resumed." : "Learning was paused.");
        event.value_count = 1;
        event.values[0] = changes->learn;
        add_event(record, &event);
    }
}

void recorder_begin_attempt(recorder *record, double t) {
    record->attempt_began_at = t;
    record->status.metrics = (iadp_metrics){0};
    timing_restart(&record->timing);
    if (++record->status.attempt > 1) {
        char message[64];
        snprintf(message, sizeof message, "Attempt %lld of %lld began.",
                 (long long)record->status.attempt, (long long)record->plan->settings.attempts);
        event_record event = coming_event(record, t, "attempt", message);
        add_event(record, &event);
    }
}

void recorder_before_learning(recorder *record, double t) {
    snapshots_take_if_due(&record->history, &record->box, record->status.samples, t);
}

static bool differs(const char *a, const char *b) {
    return a != b && (a == NULL || b == NULL || strcmp(a, b) != 0);
}

static void note_report_changes(recorder *record, const iadp_report *before) {
    const iadp_report *now = &record->status.report;
    if (differs(now->phase, before->phase)) {
        char message[64];
        snprintf(message, sizeof message, "The phase is now: %s.", now->phase);
        recorder_note(record, "phase", message);
    }
    if (now->advice != NULL && differs(now->advice, before->advice)) {
        recorder_note(record, "advice", now->advice);
    }
    if (now->guarded != before->guarded) {
        recorder_note(record, "guard",
                      now->guarded ? "The guard took control." : "The learner took control.");
    }
}

void recorder_add_step(recorder *record, loop_step *step) {
    run_status *status = &record->status;
    const iadp_reading *reading = &step->reading;
    iadp_metrics_add(&status->metrics, &record->objective, &record->plan->description.plant,
                     reading->sample.t, reading->has_truth ? reading->truth : reading->sample.x,
                     reading->sample.u);
    iadp_report before = status->report;
    iadp_controller_report(record->controller, &status->report);
    step->cost = status->metrics.cost;
    step->energy = status->metrics.control_energy;
    step->residual = status->report.residual;
    step->attempt = (double)status->attempt;

    if (status->samples == 0) {
        record->stores_dx = reading->sample.has_dx;
        row_layout_choose(&record->layout, record->plan, reading);
        outbox_define_series(&record->box, SERIES_SAMPLES, record->layout.width,
                             row_layout_describe(&record->layout, &record->plan->description));
    }
    double *row = outbox_reserve(&record->box, SERIES_SAMPLES, record->layout.width * sizeof *row);
    if (row != NULL) {
        row_layout_write(&record->layout, step, row);
        channel_publish(record->box.channel);
    }
    status->samples++;
    status->t = reading->sample.t;
    status->attempt_t = status->t - record->attempt_began_at;
    note_report_changes(record, &before);
    if (reading->sample.has_dx && !record->stores_dx && !record->warned_of_dx) {
        record->warned_of_dx = true;
        recorder_note(record, "warning",
                      "The plant began to send dx after its first sample. It is used but not "
                      "stored, so this run may not replay exactly. Send it from sample 0 on.");
    }
}

static void publish_status(recorder *record) {
    run_status *copy = outbox_reserve(&record->box, RECORD_STATUS, sizeof *copy);
    if (copy != NULL) {
        *copy = record->status;
        memcpy(copy->setpoint, record->objective.setpoint, sizeof copy->setpoint);
        iadp_controller_estimates(record->controller, &copy->estimates);
        copy->timing = timing_summarise(&record->timing);
        channel_publish(record->box.channel);
    }
}

void recorder_publish_if_due(recorder *record, double now) {
    if (now < record->status_due || record->status.samples == record->samples_published) {
        return;
    }
    record->status_due = now + STATUS_INTERVAL;
    record->samples_published = record->status.samples;
    publish_status(record);
    if (now >= record->knowledge_due) {
        record->knowledge_due = now + KNOWLEDGE_INTERVAL;
        snapshots_save_knowledge(&record->history, &record->box);
    }
}

void recorder_end(recorder *record, const run_ending *ending, bool learned_last) {
    /* Weights are dated by the period that would use them. */
    double t = record->status.t + (learned_last ? record->plan->settings.period : 0);
    snapshots_take_last(&record->history, &record->box, t);
    snapshots_save_knowledge(&record->history, &record->box);
    publish_status(record);

    run_ending final = *ending;
    if (final.state != RUN_FAULTED && record->box.overflowed) {
        final.state = RUN_FAULTED;
        final.fault = IADP_FAULT_STORAGE;
        iadp_fail(&final.cause, "%s", outbox_failure(&record->box));
    }
    recorder_note(record, "end", final.cause.message);
    channel_end(record->box.channel, &final);
}
