#ifndef IADP_LINK_SCHEDULING_H
#define IADP_LINK_SCHEDULING_H

#include "iadp/realtime.h"

#include <pthread.h>

/* Gives the priority and the CPU to this process's thread whose name starts with `name`, if that
 * is allowed. libzmq's own options for this abort the process when they are refused. */
void iadp_schedule_named_thread(const char *name, const iadp_realtime *settings);

/* Starts a thread that leaves all signals to the others. */
bool iadp_start_quiet_thread(pthread_t *thread, void *(*run)(void *), void *argument,
                             iadp_error *error);

#endif
