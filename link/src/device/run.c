#include "device/internal.h"

#include "json/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char no_reason[] = "the plant's driver failed and gave no reason";

static double clamp(double value, double least, double most) {
    return value < least ? least : value > most ? most : value;
}

/* Always step times period: a running sum would drift. */
static double instant(const iadp_device_run_state *run, uint64_t seq) {
    return run->began + (double)seq * run->start.period;
}

/* In lockstep, hardware lets a period pass after each command, which the watchdog must allow. */
static double lockstep_wait(const iadp_device *device) {
    const iadp_start *start = &device->run.start;
    return start->clock == IADP_LOCKSTEP && device->driver.advance == NULL ? start->period : 0;
}

void iadp_run_fault(iadp_device *device, const char *cause) {
    iadp_error fault;
    if (iadp_actuator_make_safe(&device->actuator, &fault)) {
        iadp_fail(&fault, "%s", cause[0] ? cause : no_reason);
    } else {
        iadp_fail(&fault, "%s; and %s", cause[0] ? cause : no_reason, fault.message);
    }
    device->run.active = false;
    iadp_device_send_fault(device, &device->run.peer, device->run.token, fault.message);
    iadp_device_notify(device, IADP_DEVICE_FAULTED, fault.message);
}

void iadp_run_check_watchdog(iadp_device *device, double now) {
    if (now >= device->run.deadline) {
        iadp_error cause;
        iadp_fail(&cause, "the plant's watchdog ran out: no fresh command came for %s s",
                  iadp_show(device->run.start.watchdog).text);
        iadp_run_fault(device, cause.message);
    }
}

static void send_sample(iadp_device *device) {
    iadp_device_run_state *run = &device->run;
    iadp_reading reading = {.seq = run->seq, .sample.t = (double)run->seq * run->start.period};
    memcpy(reading.sample.u, run->mean, sizeof run->mean);
    memcpy(run->mean, run->held, sizeof run->mean);
    iadp_error error;
    error.message[0] = '\0';
    iadp_read_result result = device->driver.read(device->driver.user, &reading, &error);
    if (result == IADP_READ_FAILED) {
        iadp_run_fault(device, error.message);
        return;
    }
    double now = iadp_now();
    if (run->start.clock == IADP_REALTIME) {
        run->due = instant(run, run->seq + 1);
    } else {
        run->due = result == IADP_READ_OK ? INFINITY : now + lockstep_wait(device);
    }
    if (result == IADP_READ_DROPPED) {
        return;
    }
    reading.seq = run->seq;
    reading.late = run->late;
    reading.round_trip = run->round_trip;
    char text[IADP_ENCODED_CAPACITY];
    size_t length = iadp_encode_sample(text, run->quoted, &reading, run->plant.n, run->plant.m);
    run->sent = run->seq;
    run->sent_at = now;
    run->round_trip = NAN;
    iadp_listener_send(&device->listener, &run->peer, text, length);
    /* The sample has gone with a null in it, from which the controller learns the same. */
    for (size_t i = 0; i < run->plant.n && run->active; i++) {
        if (!isfinite(reading.sample.x[i])) {
            iadp_fail(&error, "the plant measured a state that is not finite, x[%zu]", i);
            iadp_run_fault(device, error.message);
        }
    }
}

void iadp_run_begin(iadp_device *device, const iadp_peer *peer, const char *token,
                    const iadp_plant *plant, const iadp_start *start) {
    iadp_device_run_state *run = &device->run;
    *run = (iadp_device_run_state){
        .active = true, .peer = *peer, .plant = *plant, .start = *start, .round_trip = NAN};
    run->start.options = NULL;
    snprintf(run->token, sizeof run->token, "%s", token);
    cJSON *string = cJSON_CreateString(token);
    char *quoted = iadp_json_print(string);
    snprintf(run->quoted, sizeof run->quoted, "%s", quoted ? quoted : "null");
    free(quoted);
    cJSON_Delete(string);
    memcpy(run->held, plant->u_safe, sizeof run->held);
    memcpy(run->mean, plant->u_safe, sizeof run->mean);

    iadp_error note;
    iadp_fail(&note, "%s, period %s s", iadp_clock_name(start->clock),
              iadp_show(start->period).text);
    iadp_device_notify(device, IADP_DEVICE_STARTED, note.message);

    run->began = iadp_now();
    run->deadline = run->began + start->watchdog;
    iadp_actuator_arm(&device->actuator, plant->u_safe, run->deadline);
    iadp_error error = {0};
    if (iadp_actuator_write(&device->actuator, plant->u_safe, run->deadline, &error)) {
        send_sample(device);
    } else {
        iadp_run_fault(device, error.message);
    }
}

void iadp_run_tick(iadp_device *device, double now) {
    iadp_device_run_state *run = &device->run;
    const iadp_driver *driver = &device->driver;
    iadp_error error;
    error.message[0] = '\0';
    run->seq++;
    if (driver->advance != NULL && !driver->advance(driver->user, &error)) {
        iadp_run_fault(device, error.message);
        return;
    }
    /* Hardware cannot be read in the past, so the periods that were missed stay missing. */
    if (driver->advance == NULL && run->start.clock == IADP_REALTIME) {
        uint64_t present = (uint64_t)((now - run->began) / run->start.period);
        if (present > run->seq) {
            run->seq = present;
            memcpy(run->mean, run->held, sizeof run->mean);
        }
    }
    send_sample(device);
}

static bool is_fresh(const iadp_device_run_state *run, const iadp_message *command, double now) {
    uint64_t seq = command->reading.seq;
    if (!command->has_seq || seq < run->fresh_from || seq > run->sent) {
        return false;
    }
    /* A backlog that keeps flowing must not feed the watchdog. */
    return run->start.clock == IADP_LOCKSTEP ? seq == run->sent
                                             : now - instant(run, seq) < run->start.watchdog;
}

/* Returns how much of the present period had passed. */
static double note_arrival(iadp_device *device, uint64_t seq, double now) {
    iadp_device_run_state *run = &device->run;
    double since = now - (seq == run->sent ? run->sent_at : instant(run, seq));
    run->round_trip = round(since * 1e9) / 1e9;
    run->late += now >= instant(run, seq + 1);
    double fraction = clamp((now - instant(run, run->seq)) / run->start.period, 0, 1);
    if (device->driver.arrival != NULL) {
        device->driver.arrival(device->driver.user, fraction);
    }
    return fraction;
}

void iadp_run_command(iadp_device *device, const iadp_peer *peer, const iadp_message *command,
                      double now) {
    iadp_device_run_state *run = &device->run;
    const iadp_plant *plant = &run->plant;
    if (!is_fresh(run, command, now)) {
        run->dropped++;
        return;
    }
    run->peer = *peer; /* a controller that has reconnected has a new routing id */
    iadp_error error;
    error.message[0] = '\0';
    if (!iadp_list_check(&command->u, plant->m, "command", "u", &error)) {
        iadp_run_fault(device, error.message);
        return;
    }
    double passed = 0;
    if (run->start.clock == IADP_REALTIME) {
        passed = note_arrival(device, command->reading.seq, now);
    } else {
        run->due = now + lockstep_wait(device);
    }
    for (size_t j = 0; j < plant->m; j++) {
        double u = clamp(command->reading.sample.u[j], plant->u_min[j], plant->u_max[j]);
        double mean = run->mean[j] + (1 - passed) * (u - run->held[j]);
        run->mean[j] = passed > 0 ? clamp(mean, plant->u_min[j], plant->u_max[j]) : u;
        run->held[j] = u;
    }
    run->fresh_from = command->reading.seq + 1;
    run->deadline = now + lockstep_wait(device) + run->start.watchdog;
    if (!iadp_actuator_write(&device->actuator, run->held, run->deadline, &error)) {
        iadp_run_fault(device, error.message);
    }
}
