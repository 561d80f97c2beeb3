#include "common/clock.h"

#include <time.h>

static struct timespec to_timespec(double seconds) {
    time_t whole = (time_t)seconds;
    return (struct timespec){.tv_sec = whole, .tv_nsec = (long)((seconds - (double)whole) * 1e9)};
}

void clock_stamp(char stamp[CLOCK_STAMP_CAPACITY]) {
    time_t now = time(NULL);
    struct tm fields;
    strftime(stamp, CLOCK_STAMP_CAPACITY, "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&now, &fields));
}

void clock_sleep(double seconds) {
    struct timespec span = to_timespec(seconds);
    nanosleep(&span, NULL);
}

void clock_condition_init(pthread_cond_t *condition) {
    pthread_condattr_t attributes;
    pthread_condattr_init(&attributes);
    pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
    pthread_cond_init(condition, &attributes);
    pthread_condattr_destroy(&attributes);
}

bool clock_wait_until(pthread_cond_t *condition, pthread_mutex_t *mutex, double deadline) {
    struct timespec until = to_timespec(deadline);
    return pthread_cond_timedwait(condition, mutex, &until) == 0;
}
