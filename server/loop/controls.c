#include "loop/controls.h"

#include <string.h>

void controls_init(run_controls *controls, const atomic_uint *presses) {
    *controls = (run_controls){.presses = presses,
                               .presses_at_start = presses != NULL ? atomic_load(presses) : 0};
    pthread_mutex_init(&controls->mutex, NULL);
}

void controls_destroy(run_controls *controls) {
    pthread_mutex_destroy(&controls->mutex);
}

void controls_request_stop(run_controls *controls, const char *reason) {
    atomic_store(&controls->stop_reason, reason);
}

void controls_request_changes(run_controls *controls, const run_changes *changes) {
    pthread_mutex_lock(&controls->mutex);
    run_changes *waiting = &controls->changes;
    if (changes->has_setpoint) {
        waiting->has_setpoint = true;
        memcpy(waiting->setpoint, changes->setpoint, sizeof waiting->setpoint);
    }
    if (changes->has_learn) {
        waiting->has_learn = true;
        waiting->learn = changes->learn;
    }
    atomic_store(&controls->has_changes, true);
    pthread_mutex_unlock(&controls->mutex);
}

bool controls_emergency(const run_controls *controls) {
    return controls->presses != NULL &&
           atomic_load(controls->presses) != controls->presses_at_start;
}

const char *controls_stop_reason(const run_controls *controls) {
    return atomic_load(&controls->stop_reason);
}

bool controls_take_changes(run_controls *controls, run_changes *changes) {
    /* If the lock is taken, the changes wait for the next period. */
    if (!atomic_load(&controls->has_changes) || pthread_mutex_trylock(&controls->mutex) != 0) {
        return false;
    }
    *changes = controls->changes;
    controls->changes = (run_changes){0};
    atomic_store(&controls->has_changes, false);
    pthread_mutex_unlock(&controls->mutex);
    return true;
}
