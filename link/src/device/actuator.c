#include "device/actuator.h"

#include "scheduling.h"
#include "socket.h"

#include <math.h>
#include <string.h>

static bool write_safe(const iadp_actuator *actuator, iadp_error *error) {
    const iadp_driver *driver = actuator->driver;
    return driver->make_safe ? driver->make_safe(driver->user, error)
                             : driver->write(driver->user, actuator->safe, error);
}

static void *guard(void *argument) {
    iadp_actuator *actuator = argument;
    pthread_mutex_lock(&actuator->lock);
    while (!actuator->closing) {
        if (iadp_now() >= actuator->deadline) {
            iadp_error ignored; /* the serving thread tries again, and reports it */
            write_safe(actuator, &ignored);
            actuator->tripped = true;
            actuator->deadline = INFINITY;
        }
        struct timespec until = iadp_timespec(actuator->deadline);
        pthread_cond_timedwait(&actuator->changed, &actuator->lock, &until);
    }
    pthread_mutex_unlock(&actuator->lock);
    return NULL;
}

bool iadp_actuator_open(iadp_actuator *actuator, const iadp_driver *driver, const double *safe,
                        iadp_error *error) {
    *actuator = (iadp_actuator){.driver = driver, .deadline = INFINITY};
    memcpy(actuator->safe, safe, sizeof actuator->safe);
    pthread_condattr_t attributes;
    pthread_condattr_init(&attributes);
    pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
    pthread_cond_init(&actuator->changed, &attributes);
    pthread_condattr_destroy(&attributes);
    pthread_mutex_init(&actuator->lock, NULL);
    if (driver->advance != NULL) {
        return true;
    }
    actuator->guarded = iadp_start_quiet_thread(&actuator->guard, guard, actuator, error);
    return actuator->guarded;
}

void iadp_actuator_close(iadp_actuator *actuator) {
    pthread_mutex_lock(&actuator->lock);
    actuator->closing = true;
    pthread_cond_signal(&actuator->changed);
    pthread_mutex_unlock(&actuator->lock);
    if (actuator->guarded) {
        pthread_join(actuator->guard, NULL);
    }
    pthread_cond_destroy(&actuator->changed);
    pthread_mutex_destroy(&actuator->lock);
}

void iadp_actuator_arm(iadp_actuator *actuator, const double *safe, double deadline) {
    pthread_mutex_lock(&actuator->lock);
    memcpy(actuator->safe, safe, sizeof actuator->safe);
    actuator->deadline = deadline;
    actuator->tripped = false;
    pthread_cond_signal(&actuator->changed);
    pthread_mutex_unlock(&actuator->lock);
}

bool iadp_actuator_write(iadp_actuator *actuator, const double *u, double deadline,
                         iadp_error *error) {
    pthread_mutex_lock(&actuator->lock);
    bool written = actuator->tripped
                       ? iadp_fail(error, "the plant's watchdog ran out before a command came")
                       : actuator->driver->write(actuator->driver->user, u, error);
    actuator->deadline = deadline;
    pthread_mutex_unlock(&actuator->lock);
    return written;
}

bool iadp_actuator_make_safe(iadp_actuator *actuator, iadp_error *error) {
    iadp_fail(error, "the driver gave no reason");
    pthread_mutex_lock(&actuator->lock);
    bool written = write_safe(actuator, error);
    actuator->deadline = INFINITY;
    pthread_mutex_unlock(&actuator->lock);
    return written || iadp_fail(error, "the safe inputs could not be written: %s", error->message);
}

void iadp_actuator_last_resort(iadp_actuator *actuator) {
    /* The lock is kept, so that no other thread can write a command afterwards. */
    for (int tries = 0; tries < 50 && pthread_mutex_trylock(&actuator->lock) != 0; tries++) {
        nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
    }
    iadp_error ignored;
    write_safe(actuator, &ignored);
}
