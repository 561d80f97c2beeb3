#include "common/priority.h"

#include <sched.h>
#include <stdatomic.h>
#include <sys/resource.h>

enum {
    BULK_NICENESS = 5
};

static atomic_int realtime_runs;

void priority_begin_realtime(void) {
    atomic_fetch_add(&realtime_runs, 1);
}

void priority_end_realtime(void) {
    atomic_fetch_sub(&realtime_runs, 1);
}

void priority_lower(pid_t task) {
    setpriority(PRIO_PROCESS, (id_t)task, getpriority(PRIO_PROCESS, (id_t)task) + BULK_NICENESS);
    priority_review(task);
}

void priority_review(pid_t task) {
    if (atomic_load(&realtime_runs) > 0) {
        sched_setscheduler(task, SCHED_IDLE, &(struct sched_param){0});
    }
}
