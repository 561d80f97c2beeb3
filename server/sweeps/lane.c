/* Feeds one worker process with the runs of the sweeps on built-in models. */
#include "sweeps/live_sweep.h"
#include "sweeps/worker_process.h"

/* What all the lanes' channels may take together, unless each is down to the store's least. */
enum {
    ALL_RINGS_BYTES = 8 << 20,
    MAX_RING_BYTES = 4 << 20
};

/* From the sweep that has the fewest going, so that a small one need not wait out a large one. */
static bool take_run(sweep_scheduler *scheduler, taken_run *run) {
    live_sweep *chosen = NULL;
    for (live_sweep *each = scheduler->sweeps; each != NULL; each = each->next) {
        if (!each->is_external && live_sweep_has_queue(each) &&
            (chosen == NULL || each->taken_count < chosen->taken_count)) {
            chosen = each;
        }
    }
    if (chosen != NULL) {
        live_sweep_take(chosen, run);
    }
    return chosen != NULL;
}

/* Long rings make for few commits, but also for long ones, which a live run should not wait for. */
static size_t ring_bytes(const scheduler_setup *setup) {
    cJSON *live = setup->manager != NULL ? manager_running(setup->manager) : NULL;
    size_t bytes = cJSON_GetArraySize(live) > 0 ? 0 : MAX_RING_BYTES;
    cJSON_Delete(live);
    while (bytes * setup->workers > ALL_RINGS_BYTES) {
        bytes /= 2;
    }
    return bytes;
}

/* A run's own fault is a result like any other. Only a failing store ends the sweep. */
static void carry_out(taken_run *run, worker_process *worker) {
    run_ending ending = {0};
    if (live_sweep_claim(run)) {
        worker->ring_bytes = ring_bytes(&run->sweep->scheduler->setup);
        ending = worker_run(worker, run->id, &run->controls);
    }
    live_sweep_return(run, ending.fault == IADP_FAULT_STORAGE ? &ending : NULL);
}

void *live_sweep_lane(void *context) {
    sweep_scheduler *scheduler = context;
    const scheduler_setup *setup = &scheduler->setup;
    worker_process worker = {
        .store = setup->store, .database = setup->database, .gives_way = setup->gives_way};

    pthread_mutex_lock(&scheduler->mutex);
    taken_run run;
    bool has_run = false;
    while ((has_run = take_run(scheduler, &run)) || worker.process != 0) {
        pthread_mutex_unlock(&scheduler->mutex);
        if (has_run) {
            carry_out(&run, &worker);
        } else {
            worker_end(&worker);
        }
        pthread_mutex_lock(&scheduler->mutex);
    }
    scheduler->lane_count--;
    pthread_cond_broadcast(&scheduler->changed);
    pthread_mutex_unlock(&scheduler->mutex);
    return NULL;
}
