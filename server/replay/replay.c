#include "replay/replay.h"

#include "loop/loop.h"
#include "replay/comparison.h"
#include "runs/spec.h"
#include "store/run_query.h"

#include <math.h>
#include <string.h>

enum {
    SPARE_RING_BYTES = 1 << 18
};

/* Plays the plant's part. */
typedef struct {
    const run_plan *plan;
    stored_samples samples;
    bool was_cut_short; /* the run was ended from outside */
    interest asker;
    failure *why;
    bool failed;

    run_controls controls;
    run_channel channel; /* whatever the loop records is thrown away */
    past_sample current;
    bool awaits_command;
    double attempt_began_at;
    comparison tally;
} player;

static void discard_records(player *self) {
    ring_record record;
    ring_open_batch(self->channel.records);
    while (ring_next(self->channel.records, &record)) {
    }
    ring_close_batch(self->channel.records);
}

static bool read_next(player *self) {
    if (self->failed || !stored_samples_remain(&self->samples)) {
        return false;
    }
    self->failed = !interest_remains(&self->asker, self->samples.next, self->why) ||
                   !stored_samples_read(&self->samples, &self->current, self->why);
    return !self->failed;
}

static bool start(void *context, const iadp_plant *plant, const iadp_start *message) {
    (void)message;
    player *self = context;
    if (self->samples.next > 0) {
        self->attempt_began_at = self->current.reading.sample.t + plant->period;
    }
    return true;
}

/* The plant's own time: one that the loop, adding `began`, rounds to exactly the stored `t`. */
static double time_in_attempt(double t, double began) {
    double own = t - began;
    return own + began == t ? own : nextafter(own, own + began < t ? INFINITY : -INFINITY);
}

static iadp_link_event receive(void *context, int timeout_ms, iadp_reading *reading,
                               iadp_error *error) {
    (void)timeout_ms;
    player *self = context;
    discard_records(self);
    if (!read_next(self)) {
        iadp_fail(error, "There are no more samples.");
        return IADP_LINK_FAULT;
    }
    const run_changes *changes = &self->current.changes;
    if (changes->has_setpoint || changes->has_learn) {
        controls_request_changes(&self->controls, changes);
    }
    *reading = self->current.reading;
    reading->sample.t = time_in_attempt(reading->sample.t, self->attempt_began_at);
    self->awaits_command = true;
    return IADP_LINK_SAMPLE;
}

static bool command(void *context, uint64_t seq, const double *u) {
    (void)seq;
    player *self = context;
    const iadp_plant *plant = &self->plan->description.plant;
    /* A stop that came while the last sample was in hand put the safe inputs in its row. */
    bool overruled = self->was_cut_short && !stored_samples_remain(&self->samples) &&
                     memcmp(self->current.command, plant->u_safe, plant->m * sizeof *u) == 0;
    comparison_add(&self->tally, &self->current, overruled ? plant->u_safe : u, plant->m);
    self->awaits_command = false;
    return !isnan(self->current.latency);
}

static bool stop(void *context) {
    player *self = context;
    if (self->awaits_command) {
        command(self, 0, self->plan->description.plant.u_safe);
    }
    discard_records(self);
    return true;
}

static bool play(player *self, iadp_controller *controller) {
    self->channel.wake_fd = -1;
    self->channel.records = ring_create(SPARE_RING_BYTES + 8 * loop_largest_record(controller));
    if (self->channel.records == NULL) {
        return fail_out_of_memory(self->why);
    }
    controls_init(&self->controls, NULL);
    loop_run(&(loop_setup){
        .plan = self->plan,
        .controller = controller,
        .port =
            {.self = self, .start = start, .receive = receive, .command = command, .stop = stop},
        .controls = &self->controls,
        .channel = &self->channel});
    controls_destroy(&self->controls);
    ring_destroy(self->channel.records);
    while (read_next(self)) {
        comparison_add(&self->tally, &self->current, NULL, self->plan->description.plant.m);
    }
    return !self->failed;
}

static bool member_is(const cJSON *object, const char *name, const char *value) {
    const char *text = cJSON_GetStringValue(iadp_json_member(object, name));
    return text != NULL && strcmp(text, value) == 0;
}

static bool was_cut_short(const cJSON *run) {
    const cJSON *fault = iadp_json_member(run, "fault");
    return member_is(run, "state", "stopped") || member_is(run, "state", "interrupted") ||
           member_is(fault, "code", iadp_fault_code(IADP_FAULT_EMERGENCY_STOP)) ||
           member_is(fault, "code", iadp_fault_code(IADP_FAULT_STORAGE));
}

static bool check_replayable(const cJSON *run, int64_t id, failure *why) {
    if (member_is(run, "state", "queued") || member_is(run, "state", "running")) {
        return fail_as(why, FAILURE_CONFLICT, "Run %lld has not ended. Stop it, or wait for it.",
                       (long long)id);
    }
    return !member_is(run, "origin", "log") ||
           fail_as(why, FAILURE_CONFLICT,
                   "Run %lld learned from a log and gave no commands, so there are none to replay.",
                   (long long)id);
}

static cJSON *replay_plan(run_plan *plan, sqlite3 *db, int64_t id, const cJSON *run, interest asker,
                          failure *why) {
    /* Every command was stored, also one that a newer sample overtook, so the clock is no matter.
     */
    plan->settings.clock = IADP_LOCKSTEP;
    player self = {.plan = plan, .was_cut_short = was_cut_short(run), .asker = asker, .why = why};
    owned_controller owned = {0};
    bool ok =
        stored_samples_open(&self.samples, db, id, &plan->description.plant, why) &&
        (stored_samples_remain(&self.samples) ||
         fail_as(why, FAILURE_CONFLICT, "Run %lld has no samples to replay.", (long long)id)) &&
        (plan_create_controller(plan, &owned) || fail_out_of_memory(why)) &&
        play(&self, owned.controller);
    plan_destroy_controller(&owned);
    stored_samples_close(&self.samples);
    const char *version = cJSON_GetStringValue(iadp_json_member(run, "version"));
    return ok ? comparison_json(&self.tally, &plan->description, id, version) : NULL;
}

cJSON *replay_run(run_store *store, sqlite3 *db, int64_t run, interest asker, failure *why) {
    cJSON *shown = run_query_one(store, db, run, why);
    run_plan *plan =
        shown != NULL && check_replayable(shown, run, why) ? spec_plan_of_run(db, run, why) : NULL;
    cJSON *verdict = plan != NULL ? replay_plan(plan, db, run, shown, asker, why) : NULL;
    plan_destroy(plan);
    cJSON_Delete(shown);
    return verdict;
}
