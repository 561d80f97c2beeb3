/* Waiting on the monotonic clock, which iadp_now reads, and the time of day for people. */
#ifndef SERVER_COMMON_CLOCK_H
#define SERVER_COMMON_CLOCK_H

#include <pthread.h>
#include <stdbool.h>

enum {
    CLOCK_STAMP_CAPACITY = 32
};

/* The present time in ISO 8601, UTC. */
void clock_stamp(char stamp[CLOCK_STAMP_CAPACITY]);

void clock_sleep(double seconds);

/* A condition variable for clock_wait_until, which returns false once `deadline` has passed. */
void clock_condition_init(pthread_cond_t *condition);
bool clock_wait_until(pthread_cond_t *condition, pthread_mutex_t *mutex, double deadline);

#endif
