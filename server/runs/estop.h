/* The emergency stop. Pressing it is two atomic writes, which every loop sees within 2 ms; it takes
 * no lock and joins no queue. The latch is a marker file beside the database, so that it outlasts
 * a restart without needing the database to work. */
#ifndef SERVER_RUNS_ESTOP_H
#define SERVER_RUNS_ESTOP_H

#include "common/failure.h"

#include <limits.h>
#include <pthread.h>
#include <stdatomic.h>

typedef struct {
    atomic_uint presses;
    atomic_bool latched;
    pthread_mutex_t marker_mutex;
    char marker[PATH_MAX];
} emergency_stop;

void estop_init(emergency_stop *estop, const char *database_path);

/* The runs stop whatever this returns. False means that the latch would not outlast a restart. */
bool estop_press(emergency_stop *estop, failure *why);
bool estop_clear(emergency_stop *estop, failure *why);

bool estop_is_latched(const emergency_stop *estop);

/* Fails while it is latched. */
bool estop_check_clear(const emergency_stop *estop, failure *why);

#endif
