#include "logs/lesson.h"

#include "logs/excitation.h"
#include "loop/loop.h"
#include "loop/recorder.h"
#include "store/run_query.h"
#include "store/run_table.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* How long the store may take to put an ended run on the disk, in s. */
static const double STORE_PATIENCE = 30;

typedef struct {
    log_source *source;
    const run_plan *plan;
    interest asker;
    iadp_controller *controller;
    excitation *screen; /* only in the rehearsal */
    recorder *record;   /* only after it */
} lesson;

static void record_before(recorder *record, const past_sample *past) {
    double t = past->reading.sample.t;
    if (past->restarts || record->status.samples == 0) {
        recorder_begin_attempt(record, t);
    }
    recorder_note_changes(record, &past->changes, t);
    recorder_before_learning(record, t);
}

static bool record_after(recorder *record, const past_sample *past, failure *why) {
    loop_step step = {.reading = past->reading};
    for (size_t j = 0; j < IADP_MAX_INPUTS; j++) {
        step.command[j] = NAN; /* the learner only watched */
    }
    step.times = timing_add(&record->timing, &step.reading, iadp_now(), NAN, false);
    recorder_add_step(record, &step);
    const char *trouble = outbox_failure(&record->box);
    return trouble == NULL || fail_as(why, FAILURE_STORAGE, "%s", trouble);
}

static bool take_sample(const lesson *self, const past_sample *past, failure *why) {
    if (past->restarts) {
        iadp_controller_restart(self->controller);
    }
    if (past->changes.has_setpoint) {
        iadp_controller_set_setpoint(self->controller, past->changes.setpoint);
    }
    if (self->record != NULL) {
        record_before(self->record, past);
    } else {
        excitation_add(self->screen, &past->reading.sample, past->restarts);
    }
    if (!iadp_controller_observe(self->controller, &past->reading.sample)) {
        return iadp_fail(&why->error,
                         "The weights overflowed at t = %g s. Check the log's values there.",
                         past->reading.sample.t);
    }
    return self->record == NULL || record_after(self->record, past, why);
}

/* The controller's reason is a clause. */
static bool conclude(iadp_controller *controller, iadp_error *error) {
    iadp_error cause;
    if (iadp_controller_conclude(controller, &cause)) {
        return true;
    }
    size_t length = strlen(cause.message);
    bool has_stop = length > 0 && cause.message[length - 1] == '.';
    return iadp_fail(error, "Nothing was learned: %s%s", cause.message, has_stop ? "" : ".");
}

static bool teach(const lesson *self, failure *why) {
    log_source *source = self->source;
    source->rewind(source->self);
    for (int64_t k = 0; k < source->samples; k++) {
        past_sample past;
        if (!interest_remains(&self->asker, k, why) || !source->read(source->self, &past, why) ||
            !take_sample(self, &past, why)) {
            return false;
        }
    }
    return conclude(self->controller, &why->error);
}

static bool rehearse(lesson self, failure *why) {
    self.screen = excitation_create(&self.plan->description);
    bool taught = (self.screen != NULL || fail_out_of_memory(why)) && teach(&self, why) &&
                  excitation_check(self.screen, &self.source->notes, &why->error);
    free(self.screen);
    return taught;
}

static bool record_lesson(lesson self, run_channel *channel, failure *why) {
    run_controls controls;
    recorder record;
    controls_init(&controls, NULL);
    recorder_begin(&record, self.plan, self.controller, channel, &controls);
    for (size_t i = 0; i < self.source->notes.count; i++) {
        recorder_note(&record, "warning", self.source->notes.texts[i].message);
    }
    self.record = &record;
    bool taught = teach(&self, why);

    run_ending ending = {.state = RUN_STOPPED, .cause = why->error};
    if (taught) {
        ending.state = RUN_FINISHED;
        iadp_fail(&ending.cause, "The whole log was learned from.");
    }
    iadp_controller_report(self.controller, &record.status.report);
    recorder_end(&record, &ending, true);
    controls_destroy(&controls);
    return taught;
}

static bool insert_run(const run_plan *plan, run_store *store, int64_t *id, failure *why) {
    cJSON *description = iadp_description_to_json(&plan->description);
    new_run row = {.state = "running",
                   .origin = "log",
                   .spec = plan->spec,
                   .description = description,
                   .inherited = plan_inherited(plan)};
    bool stored = store_write(store, run_table_insert, &row, why);
    cJSON_Delete(description);
    *id = row.id;
    return stored;
}

/* Waits until the run's ending is stored, and fails unless it has finished. */
static bool await_stored(run_store *store, int64_t id, failure *why) {
    sqlite3 *db = store_open_reader(store, why);
    double deadline = iadp_now() + STORE_PATIENCE;
    uint64_t revision = store_revision(store);
    bool ended = false;
    while (db != NULL && run_query_has_ended(store, db, id, &ended, why) && !ended &&
           iadp_now() < deadline) {
        revision = store_await(store, revision, deadline);
    }
    int64_t finished = 0;
    if (db != NULL) {
        sql_integer(db, &finished, "SELECT state = 'finished' FROM runs WHERE id = ?", "i", id);
    }
    sqlite3_close(db);
    return finished ||
           fail_as(why, FAILURE_STORAGE,
                   "What was learned could not be stored: the disk is full or too slow, or another "
                   "program has the database locked.");
}

static bool store_lesson(const lesson *self, run_store *store, int64_t *id, failure *why) {
    if (!insert_run(self->plan, store, id, why)) {
        return false;
    }
    failure later = {0};
    run_channel *channel = store_open_channel(store, *id, loop_largest_record(self->controller));
    if (channel == NULL) {
        store_execute(store, NULL, &later, "DELETE FROM runs WHERE id = ?", "i", *id);
        return fail_out_of_memory(why);
    }
    bool taught = record_lesson(*self, channel, why);
    bool stored = await_stored(store, *id, taught ? why : &later);
    if (!taught || !stored) {
        run_table_delete(store, *id, &later);
    }
    return taught && stored;
}

static bool renew_controller(lesson *self, owned_controller *owned, failure *why) {
    plan_destroy_controller(owned);
    bool created = plan_create_controller(self->plan, owned) || fail_out_of_memory(why);
    self->controller = owned->controller;
    return created;
}

/* Only the end of a log shows whether it teaches, so a rehearsal comes before anything is stored.
 */
bool lesson_give(log_source *source, const run_plan *plan, run_store *store, interest asker,
                 int64_t *id, failure *why) {
    lesson self = {.source = source, .plan = plan, .asker = asker};
    owned_controller owned = {0};
    bool ok = store_check_space(store, why) && renew_controller(&self, &owned, why) &&
              rehearse(self, why) && renew_controller(&self, &owned, why) &&
              store_lesson(&self, store, id, why);
    plan_destroy_controller(&owned);
    return ok;
}
