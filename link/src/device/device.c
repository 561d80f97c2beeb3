#include "device/internal.h"

#include "json/explain.h"
#include "json/number.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>

/* The longest wait, and so the longest that an interrupt from another thread goes unseen. */
static const double longest_wait = 0.05;

void iadp_device_notify(const iadp_device *device, iadp_device_event event, const char *text) {
    if (device->driver.notice != NULL) {
        device->driver.notice(device->driver.user, event, text);
    }
}

void iadp_device_send_fault(iadp_device *device, const iadp_peer *peer, const char *run,
                            const char *text) {
    cJSON *fault = iadp_message_create("fault", run);
    cJSON_AddStringToObject(fault, "message", text);
    iadp_listener_send_json(&device->listener, peer, fault);
}

/* Returns the `description` message, once it has passed the checks that a controller makes. */
static cJSON *describe(const iadp_driver *driver, const cJSON *options,
                       iadp_description *description, iadp_error *error) {
    if (options != NULL && !cJSON_IsObject(options)) {
        iadp_fail_wanted(error, "options", options, "an object");
        return NULL;
    }
    memset(description, 0, sizeof *description);
    iadp_fail(error, "the plant's driver cannot describe it");
    cJSON *extra = cJSON_CreateObject();
    cJSON *message = NULL;
    if (driver->describe(driver->user, options, description, extra, error) &&
        ((description->plant.n <= IADP_MAX_STATES && description->plant.m <= IADP_MAX_INPUTS) ||
         iadp_fail(error, "a plant has at most 16 states and 8 inputs"))) {
        message = iadp_description_to_json(description);
    }
    while (message != NULL && extra != NULL && extra->child != NULL) {
        cJSON *member = cJSON_DetachItemViaPointer(extra, extra->child);
        cJSON_DeleteItemFromObjectCaseSensitive(message, member->string);
        cJSON_AddItemToArray(message, member);
    }
    cJSON_Delete(extra);
    if (message != NULL && !iadp_description_from_json(message, description, error)) {
        cJSON_Delete(message);
        return NULL;
    }
    return message;
}

static const cJSON *options_of(const cJSON *request) {
    const cJSON *options = iadp_json_member(request, "options");
    return cJSON_IsNull(options) ? NULL : options;
}

static cJSON *parse_request(iadp_device *device, iadp_error *error) {
    zmq_msg_t *frame = &device->listener.socket.frame;
    return iadp_json_parse(zmq_msg_data(frame), zmq_msg_size(frame), error);
}

static void on_describe(iadp_device *device, const iadp_peer *peer) {
    iadp_error error;
    iadp_description description;
    cJSON *request = parse_request(device, &error);
    cJSON *answer =
        request ? describe(&device->driver, options_of(request), &description, &error) : NULL;
    if (answer != NULL) {
        iadp_listener_send_json(&device->listener, peer, answer);
    } else {
        iadp_device_send_fault(device, peer, NULL, error.message);
    }
    cJSON_Delete(request);
}

static bool prepare(const iadp_driver *driver, const cJSON *request, iadp_description *description,
                    iadp_start *start, iadp_error *error) {
    start->options = options_of(request);
    cJSON *described = describe(driver, start->options, description, error);
    bool usable = described != NULL && iadp_start_from_json(request, description, start, error);
    cJSON_Delete(described);
    if (!usable) {
        return false;
    }
    if (driver->advance == NULL && start->period < description->plant.period * (1 - 1e-6)) {
        return iadp_fail_field(error, "period", "is %s s; this plant needs %s s or more",
                               iadp_show(start->period).text,
                               iadp_show(description->plant.period).text);
    }
    iadp_fail(error, "the plant's driver refused to start");
    return driver->start == NULL || driver->start(driver->user, start, error);
}

static void on_start(iadp_device *device, const iadp_peer *peer, const iadp_message *message) {
    if (device->run.active && strcmp(message->run, device->run.token) == 0) {
        device->run.dropped++;
        return;
    }
    iadp_error error;
    iadp_description description;
    iadp_start start = {.seed = message->has_seed ? message->seed : 0};
    cJSON *request = NULL;
    if (message->run[0] == '\0') {
        iadp_fail(&error, "run is missing or unusable; give a token of 1 to 255 bytes");
    } else if (device->run.active) {
        iadp_fail(&error, "the plant is busy with another run; stop that one first");
    } else {
        request = parse_request(device, &error);
    }
    if (request != NULL && prepare(&device->driver, request, &description, &start, &error)) {
        iadp_run_begin(device, peer, message->run, &description.plant, &start);
    } else {
        iadp_device_send_fault(device, peer, message->run[0] ? message->run : NULL, error.message);
        iadp_fail(&error, "refused a start: %s", error.message);
        iadp_device_notify(device, IADP_DEVICE_WARNING, error.message);
    }
    cJSON_Delete(request);
}

/* With no run, any stop is answered: its run may have ended by the watchdog or with a restart. */
static void on_stop(iadp_device *device, const iadp_peer *peer, const char *token) {
    iadp_error note;
    bool was_active = device->run.active;
    device->run.active = false;
    if (!iadp_actuator_make_safe(&device->actuator, &note)) {
        iadp_device_send_fault(device, peer, token, note.message);
        if (was_active) {
            iadp_device_notify(device, IADP_DEVICE_FAULTED, note.message);
        }
        return;
    }
    iadp_listener_send_json(&device->listener, peer, iadp_message_create("stopped", token));
    if (was_active) {
        iadp_fail(&note, "%" PRIu64 " periods, %" PRIu64 " late commands, %" PRIu64 " dropped",
                  device->run.seq, device->run.late, device->run.dropped);
        iadp_device_notify(device, IADP_DEVICE_STOPPED, note.message);
    }
}

static void on_frame(iadp_device *device, const iadp_peer *peer, double now) {
    zmq_msg_t *frame = &device->listener.socket.frame;
    iadp_message message;
    iadp_error ignored;
    if (!iadp_message_parse(zmq_msg_data(frame), zmq_msg_size(frame), &message, &ignored)) {
        message.type = IADP_MESSAGE_OTHER;
    }
    bool ours = device->run.active && strcmp(message.run, device->run.token) == 0;
    if (message.type == IADP_MESSAGE_COMMAND && ours) {
        iadp_run_command(device, peer, &message, now);
    } else if (message.type == IADP_MESSAGE_STOP && (ours || !device->run.active)) {
        on_stop(device, peer, message.run);
    } else if (message.type == IADP_MESSAGE_START) {
        on_start(device, peer, &message);
    } else if (message.type == IADP_MESSAGE_DESCRIBE) {
        on_describe(device, peer);
    } else {
        device->run.dropped++;
    }
}

static void serve_once(iadp_device *device) {
    iadp_device_run_state *run = &device->run;
    double until = iadp_now() + longest_wait;
    bool punctual = run->active && run->due < INFINITY;
    if (run->active) {
        until = fmin(until, fmin(run->due, run->deadline));
    }
    iadp_peer peer;
    bool received = iadp_listener_receive(&device->listener, until, punctual, &peer);
    double now = iadp_now();
    /* First, so that what queued up while this process was frozen finds its run over. */
    if (run->active) {
        iadp_run_check_watchdog(device, now);
    }
    if (received) {
        on_frame(device, &peer, now);
    }
    if (run->active && now >= run->due) {
        iadp_run_tick(device, now);
    }
}

void iadp_device_serve(iadp_device *device) {
    /* By default the kernel may run a timer 50 us late. */
    int slack = prctl(PR_GET_TIMERSLACK);
    prctl(PR_SET_TIMERSLACK, 1UL);
    while (!atomic_load(&device->interrupted)) {
        serve_once(device);
    }
    if (device->run.active) {
        iadp_run_fault(device, "the plant's program was told to end");
    }
    prctl(PR_SET_TIMERSLACK, (unsigned long)slack);
}

void iadp_device_interrupt(iadp_device *device) {
    atomic_store(&device->interrupted, true);
}

const char *iadp_device_endpoint(const iadp_device *device) {
    return device->listener.endpoint;
}

static void release(iadp_device *device) {
    iadp_actuator_close(&device->actuator);
    iadp_listener_close(&device->listener);
    free(device);
}

iadp_device *iadp_device_open(const iadp_driver *driver, const iadp_device_options *options,
                              iadp_error *error) {
    if (driver->describe == NULL || driver->read == NULL || driver->write == NULL) {
        iadp_fail(error, "a driver needs describe, read and write");
        return NULL;
    }
    iadp_description description;
    cJSON *described = describe(driver, NULL, &description, error);
    if (described == NULL) {
        return NULL;
    }
    cJSON_Delete(described);
    iadp_device *device = calloc(1, sizeof *device);
    if (device == NULL) {
        iadp_fail(error, "there is not enough memory for a device");
        return NULL;
    }
    device->driver = *driver;
    /* Before any thread starts, so that all inherit it. */
    iadp_error warning;
    if (!iadp_realtime_apply(&options->realtime, &warning)) {
        iadp_device_notify(device, IADP_DEVICE_WARNING, warning.message);
    }
    /* Binding comes before the first write, so that a second copy leaves the first one's rig be. */
    bool opened =
        iadp_actuator_open(&device->actuator, &device->driver, description.plant.u_safe, error);
    if (!iadp_listener_open(&device->listener, options, error) || !opened ||
        !iadp_actuator_make_safe(&device->actuator, error)) {
        release(device);
        return NULL;
    }
    if (iadp_listener_is_exposed(&device->listener)) {
        iadp_device_notify(device, IADP_DEVICE_WARNING,
                           "anyone who can reach this port can drive the plant; use --key and "
                           "--allow");
    }
    iadp_device_notify(device, IADP_DEVICE_READY, device->listener.endpoint);
    return device;
}

void iadp_device_close(iadp_device *device) {
    iadp_error error;
    if (device == NULL) {
        return;
    }
    if (!iadp_actuator_make_safe(&device->actuator, &error)) {
        iadp_device_notify(device, IADP_DEVICE_WARNING, error.message);
    }
    release(device);
}
