/* Carries out a sweep on an external plant: one run after another, until one does not finish. */
#include "iadp/protocol.h"
#include "store/run_query.h"
#include "sweeps/live_sweep.h"
#include "sweeps/sweep_table.h"

#include <string.h>

static const double WAIT_SLICE = 0.05; /* s */

static run_ending fault_for(const taken_run *run, const failure *why) {
    iadp_fault fault = controls_emergency(&run->controls) ? IADP_FAULT_EMERGENCY_STOP
                       : why->kind == FAILURE_UNREACHABLE ? IADP_FAULT_LINK_LOST
                       : why->kind == FAILURE_STORAGE     ? IADP_FAULT_STORAGE
                                                          : IADP_FAULT_PLANT;
    return (run_ending){.state = RUN_FAULTED, .fault = fault, .cause = why->error};
}

static bool has_text(const cJSON *object, const char *name, const char *text) {
    const char *value = cJSON_GetStringValue(iadp_json_member(object, name));
    return value != NULL && strcmp(value, text) == 0;
}

/* False while the run is going. */
static bool read_ending(const cJSON *run, run_ending *ending) {
    const cJSON *fault = iadp_json_member(run, "fault");
    *ending =
        (run_ending){.state = has_text(run, "state", "finished") ? RUN_FINISHED : RUN_STOPPED};
    for (iadp_fault code = IADP_FAULT_STATE_LIMIT; code <= IADP_FAULT_STORAGE; code++) {
        if (has_text(fault, "code", iadp_fault_code(code))) {
            *ending = (run_ending){.state = RUN_FAULTED, .fault = code};
            iadp_fail(&ending->cause, "%s",
                      cJSON_GetStringValue(iadp_json_member(fault, "message")));
        }
    }
    /* The next run must not start on a plant that may still be driven. */
    if (ending->state == RUN_FINISHED &&
        cJSON_IsFalse(iadp_json_member(run, "stop_acknowledged"))) {
        *ending = (run_ending){.state = RUN_FAULTED, .fault = IADP_FAULT_LINK_LOST};
        iadp_fail(&ending->cause, "The plant did not acknowledge the stop.");
    }
    return !has_text(run, "state", "running");
}

static run_ending await_ending(const taken_run *run, sqlite3 *db) {
    const scheduler_setup *setup = &run->sweep->scheduler->setup;
    run_ending ending = {0};
    for (uint64_t revision = store_revision(setup->store);;
         revision = store_await(setup->store, revision, iadp_now() + WAIT_SLICE)) {
        failure why = {0};
        cJSON *json = run_query_one(setup->store, db, run->id, &why);
        bool is_known = json != NULL;
        bool has_ended = is_known && read_ending(json, &ending);
        cJSON_Delete(json);
        /* An order may have come just before the manager knew of the run. */
        if (!is_known || controls_stop_reason(&run->controls) != NULL) {
            manager_stop(setup->manager, run->id);
        }
        if (!is_known || has_ended) {
            return is_known ? ending : fault_for(run, &why);
        }
    }
}

static run_ending carry_out(const taken_run *run) {
    const scheduler_setup *setup = &run->sweep->scheduler->setup;
    failure why = {0};
    sqlite3 *db = store_open_reader(setup->store, &why);
    run_ending ending = {.state = RUN_STOPPED};
    if (db != NULL && controls_stop_reason(&run->controls) == NULL &&
        manager_start_stored(setup->manager, &run->sweep->hold, run->id, &why)) {
        ending = await_ending(run, db);
    } else {
        if (controls_stop_reason(&run->controls) != NULL) {
            iadp_fail(&ending.cause, "%s", controls_stop_reason(&run->controls));
        } else {
            ending = fault_for(run, &why);
        }
        sweep_table_end_run(setup->store, run->id, &ending, &why);
    }
    sqlite3_close(db);
    return ending;
}

void live_sweep_run_on_plant(live_sweep *sweep) {
    pthread_mutex_t *mutex = &sweep->scheduler->mutex;
    pthread_mutex_lock(mutex);
    while (live_sweep_has_queue(sweep)) {
        taken_run run;
        live_sweep_take(sweep, &run);
        pthread_mutex_unlock(mutex);
        run_ending ending =
            live_sweep_claim(&run) ? carry_out(&run) : (run_ending){.state = RUN_FINISHED};
        iadp_fail(&ending.cause, "Run %lld: %s", (long long)run.id, ending.cause.message);
        live_sweep_return(&run, ending.state != RUN_FINISHED ? &ending : NULL);
        pthread_mutex_lock(mutex);
    }
    pthread_mutex_unlock(mutex);
}
