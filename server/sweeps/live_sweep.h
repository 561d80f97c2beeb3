/* One sweep from its admission to its end. The scheduler's private part. */
#ifndef SERVER_SWEEPS_LIVE_SWEEP_H
#define SERVER_SWEEPS_LIVE_SWEEP_H

#include "sweeps/scheduler.h"

/* A run that has been taken from its sweep's queue. It lives on the stack of the thread that took
 * it. */
typedef struct taken_run {
    struct taken_run *next;
    struct live_sweep *sweep;
    int64_t id;
    run_controls controls;
} taken_run;

typedef struct live_sweep {
    sweep_scheduler *scheduler;
    bool is_external;
    plant_hold hold;
    run_controls controls; /* notices the emergency stop */
    size_t count;

    /* Guarded by the scheduler's mutex. */
    struct live_sweep *next;
    int64_t id;
    bool is_stored; /* with all its runs */
    size_t next_run, taken_count;
    taken_run *taken;
    bool is_cut_short;
    run_ending ending;
    int64_t runs[]; /* count */
} live_sweep;

struct sweep_scheduler {
    scheduler_setup setup;
    pthread_mutex_t mutex;
    pthread_cond_t changed;
    live_sweep *sweeps; /* oldest first */
    size_t sweep_count, lane_count;
    bool closed;
};

/* These need the mutex held. */

bool live_sweep_has_queue(live_sweep *sweep);
void live_sweep_take(live_sweep *sweep, taken_run *run);

/* Takes no more runs. The first ending holds. With `stop_reason`, which is static text, the runs
 * that are going are stopped. */
void live_sweep_cut_short(live_sweep *sweep, const run_ending *ending, const char *stop_reason);
void live_sweep_stop_taken(taken_run *run, const char *reason);

/* These take it themselves. */

/* Stores the run as running, and says whether it should be carried out. */
bool live_sweep_claim(taken_run *run);

/* Hands a taken run back. With `ending`, the sweep ends too. */
void live_sweep_return(taken_run *run, const run_ending *ending);

/* Carries out the runs of a sweep on an external plant, on the calling thread. */
void live_sweep_run_on_plant(live_sweep *sweep);

/* A thread that feeds one worker process until no sweep has a run for it. It counts in lane_count.
 */
void *live_sweep_lane(void *context);

#endif
