/* The sweeps that are going. Those on built-in models share a pool of worker processes; one on an
 * external plant holds it, and hands its runs to the manager one after another. */
#ifndef SERVER_SWEEPS_SCHEDULER_H
#define SERVER_SWEEPS_SCHEDULER_H

#include "sweeps/draft.h"

enum {
    SCHEDULER_MAX_WORKERS = 1024,
    SCHEDULER_MAX_SWEEPS = 32
};

typedef struct sweep_scheduler sweep_scheduler;

typedef struct {
    run_store *store;
    const char *database;        /* its path */
    run_manager *manager;        /* NULL without a server; its sweeps can then be imported */
    const emergency_stop *estop; /* or NULL */
    size_t workers;              /* 0 for one on each core */
    bool gives_way;              /* the workers, to control loops; see priority.h */
} scheduler_setup;

sweep_scheduler *scheduler_create(const scheduler_setup *setup);

/* Tells every sweep to stop, and admits no more. `reason` is static text for the runs' records. */
void scheduler_close(sweep_scheduler *scheduler, const char *reason);

/* Waits up to `seconds`, and says whether every sweep is stored as ended and every worker gone. */
bool scheduler_await_all(sweep_scheduler *scheduler, double seconds);
void scheduler_destroy(sweep_scheduler *scheduler);

/* Stores a checked draft with its runs, and starts it. */
bool scheduler_start(sweep_scheduler *scheduler, sweep_draft *draft, int64_t *id, failure *why);

/* Both do nothing to one that has ended or is not theirs. Stopping the run that has an external
 * plant stops its sweep too: whoever stops a rig does not want it to start again at once. */
void scheduler_cancel(sweep_scheduler *scheduler, int64_t sweep);
void scheduler_stop_run(sweep_scheduler *scheduler, int64_t run);

#endif
