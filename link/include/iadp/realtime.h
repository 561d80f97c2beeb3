/* Asks the system for real-time treatment, and says so in words when it is refused. */
#ifndef IADP_REALTIME_H
#define IADP_REALTIME_H

#include "iadp/error.h"

/* All zero asks for nothing. */
typedef struct {
    int priority; /* SCHED_FIFO, 1 to 99; or 0 */
    bool pin;     /* run only on `cpu` */
    int cpu;
    bool lock_memory; /* of the whole process */
} iadp_realtime;

/* Applies what it can to the calling thread, and so to the threads that this one starts later,
 * such as those of a link that it opens. Returns false, with a warning that names each refusal and
 * its remedy, if anything was refused. The caller can always carry on. */
bool iadp_realtime_apply(const iadp_realtime *settings, iadp_error *warning);

/* Reads --priority N, --cpu N or --lock-memory at argv[index]. Returns how many arguments it took:
 * 0 if this is none of them, and -1 with `error` if the value is bad. */
int iadp_realtime_option(int argc, char **argv, int index, iadp_realtime *settings,
                         iadp_error *error);

/* Their lines for --help. */
extern const char iadp_realtime_usage[];

#endif
