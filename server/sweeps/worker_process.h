/* The parent's end of an iadp-worker process, which carries out stored runs one after another.
 * Their records go into ordinary channels, so they are stored, and seen live, like any run's. */
#ifndef SERVER_SWEEPS_WORKER_PROCESS_H
#define SERVER_SWEEPS_WORKER_PROCESS_H

#include "loop/controls.h"
#include "store/store.h"

#include <sys/types.h>

/* It belongs to one thread, and the process dies with that thread. */
typedef struct {
    /* Set by the caller, with the rest zero. */
    run_store *store;
    const char *database;
    bool gives_way;    /* to control loops; see priority.h */
    size_t ring_bytes; /* of the next run's channel; 0 for the least */

    pid_t process; /* 0 until it is needed, and after it has failed */
    int socket;
    char *inbox;
    size_t inbox_length, inbox_capacity;
} worker_process;

/* Carries out a claimed run, and ends it whatever becomes of the process. */
run_ending worker_run(worker_process *worker, int64_t run, const run_controls *controls);

/* Ends the process. The worker can be used again. */
void worker_end(worker_process *worker);

#endif
