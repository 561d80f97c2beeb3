/* A device as the whole of a process: signals, exit and crashes. */
#include "device/internal.h"

#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

static const int endings[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};
static const int crashes[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT};

enum {
    ENDINGS = sizeof endings / sizeof *endings,
    CRASHES = sizeof crashes / sizeof *crashes
};

static _Atomic(iadp_device *) serving;
static atomic_bool ending;
static pid_t owner; /* a forked child that exits must leave the rig alone */

static void on_ending(int number) {
    (void)number;
    atomic_store(&ending, true);
    iadp_device *device = atomic_load(&serving);
    if (device != NULL) {
        iadp_device_interrupt(device);
    }
}

static void last_resort(void) {
    iadp_device *device = atomic_exchange(&serving, NULL);
    if (device != NULL && device->actuator.guarded && getpid() == owner) {
        iadp_actuator_last_resort(&device->actuator);
    }
}

/* The driver is not safe to call here, but the alternative is to leave the actuator on. */
static void on_crash(int number) {
    last_resort();
    raise(number);
}

static void install(const int *numbers, size_t count, void (*handler)(int), int flags,
                    struct sigaction *before) {
    struct sigaction action = {.sa_handler = handler, .sa_flags = flags};
    for (size_t i = 0; i < count; i++) {
        sigaction(numbers[i], &action, &before[i]);
    }
}

static void restore(const int *numbers, size_t count, const struct sigaction *before) {
    for (size_t i = 0; i < count; i++) {
        sigaction(numbers[i], &before[i], NULL);
    }
}

static void serve(iadp_device *device) {
    static bool registered;
    registered = registered || atexit(last_resort) == 0;
    owner = getpid();
    size_t watched = device->actuator.guarded ? CRASHES : 0;
    struct sigaction before[CRASHES];
    install(crashes, watched, on_crash, (int)SA_RESETHAND, before);
    atomic_store(&serving, device);
    if (!atomic_load(&ending)) {
        iadp_device_serve(device);
    }
    atomic_store(&serving, NULL);
    restore(crashes, watched, before);
}

bool iadp_device_run(const iadp_driver *driver, const iadp_device_options *options,
                     iadp_error *error) {
    /* A closed log pipe must not end the process, nor Ctrl-Z freeze it, with the actuator on. */
    static const int ignored[] = {SIGPIPE, SIGTSTP};
    size_t ignored_count = driver->advance == NULL ? 2 : 1;
    struct sigaction before[ENDINGS + 2];
    atomic_store(&ending, false);
    install(endings, ENDINGS, on_ending, 0, before);
    install(ignored, ignored_count, SIG_IGN, 0, before + ENDINGS);
    iadp_device *device = iadp_device_open(driver, options, error);
    bool opened = device != NULL;
    if (opened) {
        serve(device);
        iadp_device_close(device);
    }
    restore(endings, ENDINGS, before);
    restore(ignored, ignored_count, before + ENDINGS);
    return opened;
}
