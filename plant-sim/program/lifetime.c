#include "lifetime.h"

#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/signalfd.h>
#include <sys/syscall.h>
#include <unistd.h>

enum {
    PARENT_POLL_MS = 50 /* where the kernel has no pidfd */
};

/* PR_SET_PDEATHSIG would not do: it fires when the parent's starting thread ends. */
typedef struct {
    iadp_device *device;
    pthread_t serving;
    int signals;
    pid_t parent;
    int parent_fd;
    bool is_child; /* of `parent` */
    bool orphaned;
} watch;

static bool parent_is_gone(const watch *w) {
    if (w->is_child) {
        return getppid() != w->parent;
    }
    return w->parent != 0 && kill(w->parent, 0) != 0 && errno == ESRCH;
}

/* A signal with a handler cuts the serving thread's wait short, so the process ends at once. */
static void wake(int number) {
    (void)number;
}

static void *await_end(void *argument) {
    watch *w = argument;
    struct pollfd sources[] = {{.fd = w->signals, .events = POLLIN},
                               {.fd = w->parent_fd, .events = POLLIN}};
    const int timeout = w->parent != 0 && w->parent_fd < 0 ? PARENT_POLL_MS : -1;
    while (poll(sources, 2, timeout) <= 0 && !parent_is_gone(w)) {
    }
    w->orphaned = sources[1].revents != 0 || parent_is_gone(w);
    iadp_device_interrupt(w->device);
    pthread_kill(w->serving, SIGURG);
    return NULL;
}

/* Threads that start later inherit the mask, so the signals reach only the descriptor. */
static int catch_signals(void) {
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, SIGINT);
    sigaddset(&set, SIGTERM);
    sigaddset(&set, SIGQUIT);
    struct sigaction hangup;
    if (sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler != SIG_IGN) { /* not nohup */
        sigaddset(&set, SIGHUP);
    }
    pthread_sigmask(SIG_BLOCK, &set, NULL);
    signal(SIGPIPE, SIG_IGN);
    sigaction(SIGURG, &(struct sigaction){.sa_handler = wake}, NULL);
    return signalfd(-1, &set, SFD_CLOEXEC);
}

/* Closing the device removes the socket. Its folder was the parent's, who can no longer tidy up. */
static void remove_empty_folder(const char *endpoint) {
    static const char scheme[] = "ipc://";
    if (strncmp(endpoint, scheme, strlen(scheme)) != 0) {
        return;
    }
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%s", endpoint + strlen(scheme));
    char *slash = strrchr(folder, '/');
    if (slash != NULL && folder[0] != '@') {
        *slash = '\0';
        rmdir(folder);
    }
}

static bool serve_watched(watch *w, const iadp_driver *driver, const iadp_device_options *options,
                          iadp_error *error) {
    w->device = iadp_device_open(driver, options, error);
    if (w->device == NULL) {
        return false;
    }
    pthread_t watcher;
    const int failure = pthread_create(&watcher, NULL, await_end, w);
    if (failure == 0) {
        iadp_device_serve(w->device);
        pthread_join(watcher, NULL);
    }
    iadp_device_close(w->device);
    return failure == 0 || iadp_fail(error, "cannot start a thread: %s", strerror(failure));
}

bool sim_serve(const iadp_driver *driver, const iadp_device_options *options, pid_t parent,
               iadp_error *error) {
    watch w = {
        .serving = pthread_self(), .signals = catch_signals(), .parent = parent, .parent_fd = -1};
    if (w.signals < 0) {
        return iadp_fail(error, "cannot watch for signals: %s", strerror(errno));
    }
    if (parent != 0) {
        w.is_child = getppid() == parent;
        w.parent_fd = (int)syscall(SYS_pidfd_open, parent, 0);
    }
    const bool served = serve_watched(&w, driver, options, error);
    if (w.orphaned) {
        remove_empty_folder(options->bind);
    }
    if (w.parent_fd >= 0) {
        close(w.parent_fd);
    }
    close(w.signals);
    return served;
}
