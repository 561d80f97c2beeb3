/* How other threads steer a running loop. The loop only polls, so it never waits for them. */
#ifndef SERVER_LOOP_CONTROLS_H
#define SERVER_LOOP_CONTROLS_H

#include "iadp/plant.h"

#include <pthread.h>
#include <stdatomic.h>

typedef struct {
    bool has_setpoint, has_learn;
    double setpoint[IADP_MAX_STATES];
    bool learn;
} run_changes;

typedef struct {
    /* The emergency stop counts its presses, so a loop misses none that is cleared at once. */
    const atomic_uint *presses;
    unsigned presses_at_start;
    _Atomic(const char *) stop_reason;
    atomic_bool has_changes;
    pthread_mutex_t mutex;
    run_changes changes;
} run_controls;

/* `presses` is NULL where there is no emergency stop. */
void controls_init(run_controls *controls, const atomic_uint *presses);
void controls_destroy(run_controls *controls);

/* `reason` is static text for the run's record. */
void controls_request_stop(run_controls *controls, const char *reason);
void controls_request_changes(run_controls *controls, const run_changes *changes);

/* For the loop. */
bool controls_emergency(const run_controls *controls);
const char *controls_stop_reason(const run_controls *controls);
bool controls_take_changes(run_controls *controls, run_changes *changes);

#endif
