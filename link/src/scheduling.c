#include "scheduling.h"

#include <dirent.h>
#include <errno.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

/* In both, thread 0 is the caller. */
static bool set_priority(pid_t thread, int priority) {
    struct sched_param parameters = {.sched_priority = priority};
    return priority == 0 || sched_setscheduler(thread, SCHED_FIFO, &parameters) == 0;
}

static bool set_cpu(pid_t thread, const iadp_realtime *settings) {
    cpu_set_t cpus;
    CPU_ZERO(&cpus);
    if (settings->cpu >= 0 && settings->cpu < CPU_SETSIZE) {
        CPU_SET(settings->cpu, &cpus);
    }
    return !settings->pin || sched_setaffinity(thread, sizeof cpus, &cpus) == 0;
}

static bool lock_memory(void) {
    /* Under a limit, locking what is mapped later would make allocations and threads fail. */
    struct rlimit limit;
    if (geteuid() != 0 && getrlimit(RLIMIT_MEMLOCK, &limit) == 0 &&
        limit.rlim_cur != RLIM_INFINITY) {
        errno = ENOMEM;
        return false;
    }
    /* On first use only, or every thread's whole stack would become resident. */
    return mlockall(MCL_CURRENT | MCL_FUTURE | MCL_ONFAULT) == 0;
}

bool iadp_realtime_apply(const iadp_realtime *settings, iadp_error *warning) {
    *warning = (iadp_error){0};
    if (!set_priority(0, settings->priority)) {
        iadp_fail(warning,
                  "real-time priority %d was refused (%s): grant CAP_SYS_NICE or raise "
                  "`ulimit -r`; ",
                  settings->priority, strerror(errno));
    }
    if (!set_cpu(0, settings)) {
        iadp_fail(warning, "%spinning to CPU %d was refused (%s): choose one that `lscpu` lists; ",
                  warning->message, settings->cpu, strerror(errno));
    }
    if (settings->lock_memory && !lock_memory()) {
        iadp_fail(warning, "%slocking memory was refused (%s): set `ulimit -l unlimited`; ",
                  warning->message, strerror(errno));
    }
    return warning->message[0] == '\0' ||
           iadp_fail(warning, "%scarrying on without", warning->message);
}

static pid_t find_thread(const char *name) {
    DIR *tasks = opendir("/proc/self/task");
    if (tasks == NULL) {
        return 0;
    }
    pid_t found = 0;
    for (const struct dirent *task; found == 0 && (task = readdir(tasks)) != NULL;) {
        char text[320];
        snprintf(text, sizeof text, "/proc/self/task/%s/comm", task->d_name);
        FILE *file = fopen(text, "re");
        if (file == NULL) {
            continue;
        }
        if (fgets(text, sizeof text, file) != NULL && strncmp(text, name, strlen(name)) == 0) {
            found = (pid_t)strtol(task->d_name, NULL, 10);
        }
        fclose(file);
    }
    closedir(tasks);
    return found;
}

void iadp_schedule_named_thread(const char *name, const iadp_realtime *settings) {
    /* A thread names itself, which a very new one has yet to do. */
    for (int tries = 0; tries < 100 && (settings->priority != 0 || settings->pin); tries++) {
        pid_t thread = find_thread(name);
        if (thread != 0) {
            set_priority(thread, settings->priority);
            set_cpu(thread, settings);
            return;
        }
        nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
    }
}

bool iadp_start_quiet_thread(pthread_t *thread, void *(*run)(void *), void *argument,
                             iadp_error *error) {
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    int failure = pthread_create(thread, NULL, run, argument);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return failure == 0 || iadp_fail(error, "cannot start a thread: %s", strerror(failure));
}
