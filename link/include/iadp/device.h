/* The plant's end of the protocol: give it describe, read and write, and it does the rest. It keeps
 * the clock and the watchdog, checks tokens, refuses a second controller, limits each command, and
 * writes the safe inputs however a run ends. For a rig, iadp/rig.h is a shorter way in. */
#ifndef IADP_DEVICE_H
#define IADP_DEVICE_H

#include "iadp/protocol.h"
#include "iadp/realtime.h"

typedef enum {
    IADP_READ_OK,
    IADP_READ_DROPPED, /* this period has no sample; the run goes on */
    IADP_READ_FAILED   /* the run ends with a fault that carries `error` */
} iadp_read_result;

typedef enum {
    IADP_DEVICE_READY,   /* the text is the endpoint as bound, with a wildcard port filled in */
    IADP_DEVICE_STARTED, /* the text is the clock and the period */
    IADP_DEVICE_STOPPED, /* by the controller; the safe inputs have been written */
    IADP_DEVICE_FAULTED, /* the text is the cause; the safe inputs have been written */
    IADP_DEVICE_WARNING  /* such as a refused start or a refused priority */
} iadp_device_event;

/* A callback that fails explains itself in `error`, which goes to the controller as a fault. */
typedef struct {
    void *user;

    /* Fills the zeroed `description` as it would be with `options` (an object, or NULL), and may
     * add members of its own to the object `extra`. It is called on opening, before each start and
     * for each `describe`, which may come during a run and must not disturb it. */
    bool (*describe)(void *user, const cJSON *options, iadp_description *description, cJSON *extra,
                     iadp_error *error);

    /* Measures `sample.x`, once a period. The reading comes with seq, t and u (the mean of what was
     * written over the period) filled in. All but seq may be overwritten. */
    iadp_read_result (*read)(void *user, iadp_reading *reading, iadp_error *error);

    /* Applies inputs that are finite and within their limits. It also receives the safe inputs: on
     * opening, after `start`, at the end of each run and on closing. Unless there is `advance`, a
     * second thread writes them if `read` is still stuck when the watchdog runs out. Two calls of
     * `write` never overlap. */
    bool (*write)(void *user, const double *u, iadp_error *error);

    /* The rest may be NULL. */

    /* Prepares a run, or refuses it. `start->options` lasts only for the call. */
    bool (*start)(void *user, const iadp_start *start, iadp_error *error);

    /* A simulator's step over one period, before each `read` but the first. With it, lockstep does
     * not wait, real time makes up the periods that it misses, and a period shorter than the
     * described one is left for `start` to judge. */
    bool (*advance)(void *user, iadp_error *error);

    /* In real time, just before a command's `write`: how much of the period that `advance` will
     * next cover had passed when the command came, from 0 to 1. */
    void (*arrival)(void *user, double fraction);

    void (*notice)(void *user, iadp_device_event event, const char *text);

    /* Takes the place of `write` on opening, at the end of a run and on closing, for a drive that
     * must also be disabled or must confirm. If it fails, `stop` is not acknowledged. */
    bool (*make_safe)(void *user, iadp_error *error);
} iadp_driver;

enum {
    IADP_MAX_ALLOWED_KEYS = 32
};

typedef struct {
    const char *bind;     /* tcp:// or ipc://; a tcp port of * takes a free one */
    const char *key_file; /* turns CURVE on: this plant's secret key, from iadp-keygen */
    const char *allowed[IADP_MAX_ALLOWED_KEYS]; /* controllers' public keys, or files of them */
    iadp_realtime realtime;
} iadp_device_options;

/* Reads --bind, --key, --allow or a real-time option at argv[index]. Returns how many arguments it
 * took: 0 if this is none of them, and -1 with `error` if the value is bad. */
int iadp_device_option(int argc, char **argv, int index, iadp_device_options *options,
                       iadp_error *error);

/* Their lines for --help, the real-time ones included. */
extern const char iadp_device_usage[];

/* Serves until SIGINT, SIGTERM, SIGHUP or SIGQUIT, and then returns true. It takes over those
 * signals. Unless there is `advance`, it also tries to write the safe inputs if the process calls
 * exit or crashes. One call at a time in a process. */
bool iadp_device_run(const iadp_driver *driver, const iadp_device_options *options,
                     iadp_error *error);

/* The same in steps, for a program that keeps its signals to itself. Only iadp_device_interrupt,
 * which makes iadp_device_serve return, may be called from another thread or a signal handler. */
typedef struct iadp_device iadp_device;

iadp_device *iadp_device_open(const iadp_driver *driver, const iadp_device_options *options,
                              iadp_error *error);
const char *iadp_device_endpoint(const iadp_device *device);
void iadp_device_serve(iadp_device *device);
void iadp_device_interrupt(iadp_device *device);
void iadp_device_close(iadp_device *device);

#endif
