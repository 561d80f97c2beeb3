#include "sweeps/scheduler.h"

#include "common/clock.h"
#include "common/log.h"
#include "sweeps/live_sweep.h"
#include "sweeps/sweep_table.h"

#include <math.h>
#include <sched.h>
#include <stdlib.h>
#include <unistd.h>

/* In s. */
static const double WATCH_INTERVAL = 0.05;
static const double RETRY_INTERVAL = 0.5;

static const run_ending STOPPED = {.state = RUN_STOPPED};

static size_t core_count(void) {
    cpu_set_t allowed;
    long count = sched_getaffinity(0, sizeof allowed, &allowed) == 0
                     ? CPU_COUNT(&allowed)
                     : sysconf(_SC_NPROCESSORS_ONLN);
    return count > 0 ? (size_t)count : 1;
}

sweep_scheduler *scheduler_create(const scheduler_setup *setup) {
    sweep_scheduler *scheduler = calloc(1, sizeof *scheduler);
    if (scheduler != NULL) {
        scheduler->setup = *setup;
        scheduler->setup.workers = setup->workers > 0 ? setup->workers : core_count();
        pthread_mutex_init(&scheduler->mutex, NULL);
        clock_condition_init(&scheduler->changed);
    }
    return scheduler;
}

void scheduler_close(sweep_scheduler *scheduler, const char *reason) {
    pthread_mutex_lock(&scheduler->mutex);
    scheduler->closed = true;
    for (live_sweep *sweep = scheduler->sweeps; sweep != NULL; sweep = sweep->next) {
        live_sweep_cut_short(sweep, &STOPPED, reason);
    }
    pthread_mutex_unlock(&scheduler->mutex);
}

static bool is_empty(const sweep_scheduler *scheduler) {
    return scheduler->sweep_count == 0 && scheduler->lane_count == 0;
}

bool scheduler_await_all(sweep_scheduler *scheduler, double seconds) {
    double deadline = iadp_now() + seconds;
    pthread_mutex_lock(&scheduler->mutex);
    while (!is_empty(scheduler) && iadp_now() < deadline) {
        clock_wait_until(&scheduler->changed, &scheduler->mutex, fmin(deadline, iadp_now() + 1));
    }
    bool empty = is_empty(scheduler);
    pthread_mutex_unlock(&scheduler->mutex);
    return empty;
}

void scheduler_destroy(sweep_scheduler *scheduler) {
    if (scheduler != NULL) {
        pthread_cond_destroy(&scheduler->changed);
        pthread_mutex_destroy(&scheduler->mutex);
        free(scheduler);
    }
}

static bool start_thread(void *(*work)(void *), void *argument) {
    pthread_t thread;
    return pthread_create(&thread, NULL, work, argument) == 0 && pthread_detach(thread) == 0;
}

static live_sweep **link_to(sweep_scheduler *scheduler, const live_sweep *sweep) {
    live_sweep **link = &scheduler->sweeps;
    while (*link != sweep) {
        link = &(*link)->next;
    }
    return link;
}

static bool admit(sweep_scheduler *scheduler, live_sweep *sweep, failure *why) {
    const scheduler_setup *setup = &scheduler->setup;
    pthread_mutex_lock(&scheduler->mutex);
    bool admitted =
        (setup->estop == NULL || estop_check_clear(setup->estop, why)) &&
        (!scheduler->closed || fail_as(why, FAILURE_UNAVAILABLE, "The server is shutting down.")) &&
        (scheduler->sweep_count < SCHEDULER_MAX_SWEEPS ||
         fail_as(why, FAILURE_TOO_MANY,
                 "%d sweeps are going, which is the limit. Wait for one to end.",
                 SCHEDULER_MAX_SWEEPS)) &&
        (!sweep->is_external || manager_hold(setup->manager, &sweep->hold, why));
    if (admitted) {
        *link_to(scheduler, NULL) = sweep;
        scheduler->sweep_count++;
    }
    pthread_mutex_unlock(&scheduler->mutex);
    return admitted;
}

static void destroy_sweep(live_sweep *sweep) {
    controls_destroy(&sweep->controls);
    free(sweep);
}

/* A locked or full database may recover. If it does not, a restart finds the sweep interrupted. */
static void store_ending(live_sweep *sweep, const run_ending *ending) {
    sweep_scheduler *scheduler = sweep->scheduler;
    failure why = {0};
    while (!sweep_table_end(scheduler->setup.store, sweep->id, ending, &why)) {
        pthread_mutex_lock(&scheduler->mutex);
        bool may_wait = !scheduler->closed && scheduler->setup.manager != NULL;
        pthread_mutex_unlock(&scheduler->mutex);
        if (!may_wait) {
            log_line("sweep %lld cannot be stored: %s", (long long)sweep->id, why.error.message);
            return;
        }
        clock_sleep(RETRY_INTERVAL);
    }
}

/* The plant is let go first, so that whoever waits for the sweep finds it free. */
static void retire(live_sweep *sweep, const run_ending *ending) {
    sweep_scheduler *scheduler = sweep->scheduler;
    if (sweep->is_external) {
        manager_release(scheduler->setup.manager, &sweep->hold);
    }
    if (sweep->id != 0) {
        store_ending(sweep, ending);
    }
    pthread_mutex_lock(&scheduler->mutex);
    *link_to(scheduler, sweep) = sweep->next;
    scheduler->sweep_count--;
    destroy_sweep(sweep);
    pthread_cond_broadcast(&scheduler->changed);
    pthread_mutex_unlock(&scheduler->mutex);
}

/* With the mutex held. A lane that cannot be started now is tried again later. */
static void add_lanes(sweep_scheduler *scheduler, const live_sweep *sweep) {
    size_t queued = sweep->is_cut_short ? 0 : sweep->count - sweep->next_run;
    while (queued-- > 0 && scheduler->lane_count < scheduler->setup.workers &&
           start_thread(live_sweep_lane, scheduler)) {
        scheduler->lane_count++;
    }
}

static void *sweep_thread(void *argument) {
    live_sweep *sweep = argument;
    sweep_scheduler *scheduler = sweep->scheduler;
    pthread_mutex_lock(&scheduler->mutex);
    sweep->is_stored = true;
    pthread_mutex_unlock(&scheduler->mutex);
    if (sweep->is_external) {
        live_sweep_run_on_plant(sweep);
    }

    pthread_mutex_lock(&scheduler->mutex);
    while (live_sweep_has_queue(sweep) || sweep->taken != NULL) {
        add_lanes(scheduler, sweep);
        clock_wait_until(&scheduler->changed, &scheduler->mutex, iadp_now() + WATCH_INTERVAL);
    }
    run_ending ending = sweep->is_cut_short ? sweep->ending : (run_ending){.state = RUN_FINISHED};
    pthread_mutex_unlock(&scheduler->mutex);
    retire(sweep, &ending);
    return NULL;
}

static live_sweep *create_sweep(sweep_scheduler *scheduler, const sweep_draft *draft) {
    size_t count = draft_run_count(draft);
    live_sweep *sweep = calloc(1, sizeof *sweep + count * sizeof(int64_t));
    if (sweep != NULL) {
        const emergency_stop *estop = scheduler->setup.estop;
        sweep->scheduler = scheduler;
        sweep->count = count;
        sweep->is_external = !plant_is_builtin(&draft->address);
        sweep->hold.address = draft->address;
        controls_init(&sweep->controls, estop != NULL ? &estop->presses : NULL);
    }
    return sweep;
}

static bool store_sweep(live_sweep *sweep, sweep_draft *draft, int64_t *id, failure *why) {
    sweep_scheduler *scheduler = sweep->scheduler;
    const scheduler_setup *setup = &scheduler->setup;
    bool ok = sweep_table_insert(setup->store, draft, setup->manager == NULL, id, why);
    pthread_mutex_lock(&scheduler->mutex);
    sweep->id = *id;
    pthread_mutex_unlock(&scheduler->mutex);
    return ok && draft_store_runs(draft, setup->store, *id, sweep->runs, why);
}

bool scheduler_start(sweep_scheduler *scheduler, sweep_draft *draft, int64_t *id, failure *why) {
    run_store *store = scheduler->setup.store;
    live_sweep *sweep = create_sweep(scheduler, draft);
    if (sweep == NULL) {
        return fail_out_of_memory(why);
    }
    if (!store_check_space(store, why) || !admit(scheduler, sweep, why)) {
        destroy_sweep(sweep);
        return false;
    }
    if (store_sweep(sweep, draft, id, why) &&
        (start_thread(sweep_thread, sweep) || fail_out_of_memory(why))) {
        return true;
    }
    retire(sweep, &STOPPED);
    sweep_table_delete(store, *id, &(failure){0});
    return false;
}

void scheduler_cancel(sweep_scheduler *scheduler, int64_t sweep) {
    pthread_mutex_lock(&scheduler->mutex);
    for (live_sweep *each = scheduler->sweeps; each != NULL; each = each->next) {
        if (each->id == sweep && sweep != 0) {
            live_sweep_cut_short(each, &STOPPED,
                                 "The run was stopped because its sweep was cancelled.");
        }
    }
    pthread_mutex_unlock(&scheduler->mutex);
}

/* Stops the run if it has been taken, and says whether it may still be queued. */
static bool stop_if_taken(sweep_scheduler *scheduler, int64_t id) {
    bool may_be_queued = false;
    pthread_mutex_lock(&scheduler->mutex);
    for (live_sweep *sweep = scheduler->sweeps; sweep != NULL; sweep = sweep->next) {
        for (taken_run *run = sweep->taken; run != NULL; run = run->next) {
            if (run->id == id) {
                live_sweep_stop_taken(run, "The run was stopped on request.");
                if (sweep->is_external) {
                    live_sweep_cut_short(sweep, &STOPPED, NULL);
                }
            }
        }
        may_be_queued = may_be_queued || !sweep->is_stored ||
                        (sweep->next_run < sweep->count && id >= sweep->runs[sweep->next_run] &&
                         id <= sweep->runs[sweep->count - 1]);
    }
    pthread_mutex_unlock(&scheduler->mutex);
    return may_be_queued;
}

void scheduler_stop_run(sweep_scheduler *scheduler, int64_t run) {
    if (stop_if_taken(scheduler, run)) {
        sweep_table_skip_run(scheduler->setup.store, run, &(failure){0});
        stop_if_taken(scheduler, run); /* in case its claim came first */
    }
}
