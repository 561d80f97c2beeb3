/* The only way to a driver's `write`. For hardware it keeps a thread that writes the safe inputs
 * when a deadline passes, since the serving thread may be stuck in the driver. */
#ifndef IADP_LINK_ACTUATOR_H
#define IADP_LINK_ACTUATOR_H

#include "iadp/device.h"

#include <pthread.h>

typedef struct {
    const iadp_driver *driver;
    bool guarded;
    pthread_t guard;
    pthread_mutex_t lock; /* over what follows, and each write */
    pthread_cond_t changed;
    double safe[IADP_MAX_INPUTS];
    double deadline; /* INFINITY when there is no run */
    bool tripped, closing;
} iadp_actuator;

/* It must be closed even if opening fails. */
bool iadp_actuator_open(iadp_actuator *actuator, const iadp_driver *driver, const double *safe,
                        iadp_error *error);
void iadp_actuator_close(iadp_actuator *actuator);

/* Takes a run's safe inputs, and sets its first deadline. */
void iadp_actuator_arm(iadp_actuator *actuator, const double *safe, double deadline);

/* Writes, and moves the deadline on. Fails if the guard has tripped since it was armed. */
bool iadp_actuator_write(iadp_actuator *actuator, const double *u, double deadline,
                         iadp_error *error);

/* Writes the safe inputs, and disarms. */
bool iadp_actuator_make_safe(iadp_actuator *actuator, iadp_error *error);

/* For a dying process, in which the lock may never be released. */
void iadp_actuator_last_resort(iadp_actuator *actuator);

#endif
