#include "sweeps/live_sweep.h"

#include "sweeps/sweep_table.h"

/* The runs that are going see the press for themselves. */
static void notice_emergency(live_sweep *sweep) {
    if (controls_emergency(&sweep->controls)) {
        run_ending ending = {.state = RUN_FAULTED, .fault = IADP_FAULT_EMERGENCY_STOP};
        iadp_fail(&ending.cause, "The emergency stop was pressed.");
        live_sweep_cut_short(sweep, &ending, NULL);
    }
}

bool live_sweep_has_queue(live_sweep *sweep) {
    if (sweep->next_run == sweep->count) {
        return false;
    }
    notice_emergency(sweep);
    return sweep->is_stored && !sweep->is_cut_short;
}

void live_sweep_take(live_sweep *sweep, taken_run *run) {
    *run = (taken_run){.next = sweep->taken, .sweep = sweep, .id = sweep->runs[sweep->next_run++]};
    controls_init(&run->controls, sweep->controls.presses);
    run->controls.presses_at_start = sweep->controls.presses_at_start;
    sweep->taken = run;
    sweep->taken_count++;
}

void live_sweep_stop_taken(taken_run *run, const char *reason) {
    controls_request_stop(&run->controls, reason);
    if (run->sweep->is_external) {
        manager_stop(run->sweep->scheduler->setup.manager, run->id);
    }
}

void live_sweep_cut_short(live_sweep *sweep, const run_ending *ending, const char *stop_reason) {
    if (!sweep->is_cut_short) {
        sweep->is_cut_short = true;
        sweep->ending = *ending;
        pthread_cond_broadcast(&sweep->scheduler->changed);
    }
    for (taken_run *run = sweep->taken; stop_reason != NULL && run != NULL; run = run->next) {
        live_sweep_stop_taken(run, stop_reason);
    }
}

bool live_sweep_claim(taken_run *run) {
    sweep_scheduler *scheduler = run->sweep->scheduler;
    run_store *store = scheduler->setup.store;
    failure why = {0};
    bool claimed = false;
    if (!store_check_space(store, &why) || !sweep_table_claim_run(store, run->id, &claimed, &why)) {
        run_ending ending = {.state = RUN_FAULTED, .fault = IADP_FAULT_STORAGE, .cause = why.error};
        pthread_mutex_lock(&scheduler->mutex);
        live_sweep_cut_short(run->sweep, &ending, NULL);
        pthread_mutex_unlock(&scheduler->mutex);
    }
    return claimed;
}

void live_sweep_return(taken_run *run, const run_ending *ending) {
    live_sweep *sweep = run->sweep;
    sweep_scheduler *scheduler = sweep->scheduler;
    pthread_mutex_lock(&scheduler->mutex);
    taken_run **link = &sweep->taken;
    while (*link != run) {
        link = &(*link)->next;
    }
    *link = run->next;
    sweep->taken_count--;
    notice_emergency(sweep);
    if (ending != NULL) {
        live_sweep_cut_short(sweep, ending, NULL);
    }
    pthread_cond_broadcast(&scheduler->changed);
    pthread_mutex_unlock(&scheduler->mutex);
    controls_destroy(&run->controls);
}
