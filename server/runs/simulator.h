/* An iadp-plant-sim process that serves one run, on a socket in a private folder. */
#ifndef SERVER_RUNS_SIMULATOR_H
#define SERVER_RUNS_SIMULATOR_H

#include "common/failure.h"

#include <sys/types.h>

/* Start from all zeros. */
typedef struct {
    pid_t process;
    char folder[80];
    char endpoint[100];
} simulator;

/* Returns once its socket is there. The process ends with this one, even after kill -9. */
bool simulator_start(simulator *sim, const char *model, failure *why);

/* Safe to call whether or not it started. */
void simulator_end(simulator *sim);

#endif
