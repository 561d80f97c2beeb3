/* Keeps bulk work, such as exports and sweeps, out of the way of control loops. It always runs at a
 * low priority. Beside a real-time run it gets only the processor time that nothing else wants,
 * which on a busy machine is next to none; so that is not the rule at other times. */
#ifndef SERVER_COMMON_PRIORITY_H
#define SERVER_COMMON_PRIORITY_H

#include <sys/types.h>

void priority_begin_realtime(void);
void priority_end_realtime(void);

/* `task` is a process of one thread, or 0 for the calling thread. It cannot get its priority back.
 * Call the first once, and the second every so often while the work lasts. */
void priority_lower(pid_t task);
void priority_review(pid_t task);

#endif
