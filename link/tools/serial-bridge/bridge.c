#include "bridge.h"

#include "iadp/log.h"
#include "socket.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

static bool describe(void *user, const cJSON *options, iadp_description *description, cJSON *extra,
                     iadp_error *error) {
    (void)extra;
    bridge *self = user;
    pthread_mutex_lock(&self->lock);
    bool connected = self->running || board_connect(&self->board, error);
    *description = self->board.description;
    pthread_mutex_unlock(&self->lock);
    return connected && iadp_rig_refuse_options(options, error);
}

static bool accept_reading(bridge *self, iadp_frame *answer, board_reading *reading,
                           iadp_error *error) {
    if (!board_unpack_reading(&self->board, answer, reading, error)) {
        return false;
    }
    self->answered_at = iadp_now();
    /* The board's own clock, since the line's delay varies. */
    self->board_time += (uint32_t)(reading->microseconds - self->microseconds) / 1e6;
    self->microseconds = reading->microseconds;
    iadp_rates_update(&self->board.rates, self->board_time, reading->x);
    return true;
}

static bool arm(bridge *self, const iadp_start *start, iadp_error *error) {
    remote_board *board = &self->board;
    iadp_frame answer;
    if (iadp_rates_restart(&board->rates, start->period)) {
        board_reading early;
        if (!board_insist(board, (iadp_frame){.type = IADP_FRAME_READ}, &answer, error) ||
            !accept_reading(self, &answer, &early, error)) {
            return false;
        }
        struct timespec period = iadp_timespec(start->period);
        nanosleep(&period, NULL);
    }
    iadp_frame request = {.type = IADP_FRAME_ARM};
    iadp_frame_put_u32(&request, (uint32_t)fmin(1e6 * start->watchdog, UINT32_MAX));
    return board_insist(board, request, &answer, error);
}

static bool start_run(void *user, const iadp_start *start, iadp_error *error) {
    bridge *self = user;
    pthread_mutex_lock(&self->lock);
    bool armed = arm(self, start, error);
    self->running = armed;
    self->watchdog = start->watchdog;
    self->answered_at = iadp_now();
    pthread_mutex_unlock(&self->lock);
    return armed;
}

static const char *explain_status(uint8_t status) {
    switch (status) {
    case IADP_BOARD_IDLE:
        return "the board was reset during the run; check its supply, and that its loop never "
               "hangs";
    case IADP_BOARD_TIMED_OUT:
        return "the board's watchdog ran out: no command reached it in time";
    case IADP_BOARD_READ_FAILED:
        return "the board could not read its sensors";
    default:
        return "the board refused a command";
    }
}

static iadp_read_result fetch_sample(bridge *self, iadp_sample *sample, iadp_error *error) {
    remote_board *board = &self->board;
    const iadp_plant *plant = &board->description.plant;
    iadp_frame answer;
    if (!port_ask(&board->port, (iadp_frame){.type = IADP_FRAME_READ}, 1, board->patience, &answer,
                  error)) {
        self->unanswered++;
        /* Give up just before the watchdog does, so that the fault names the real cause. */
        double silence = iadp_now() - self->answered_at + board->patience;
        return board->port.file >= 0 && silence < self->watchdog ? IADP_READ_DROPPED
                                                                 : IADP_READ_FAILED;
    }
    board_reading reading;
    if (!accept_reading(self, &answer, &reading, error)) {
        return IADP_READ_FAILED;
    }
    if (reading.status != IADP_BOARD_ARMED) {
        iadp_fail(error, "%s", explain_status(reading.status));
        return IADP_READ_FAILED;
    }
    memcpy(sample->x, reading.x, sizeof reading.x);
    for (size_t j = 0; j < plant->m; j++) {
        /* They differ if a write was lost on the line. */
        if (reading.u[j] != self->written[j]) {
            sample->u[j] = fmin(fmax(reading.u[j], plant->u_min[j]), plant->u_max[j]);
        }
    }
    return IADP_READ_OK;
}

static iadp_read_result read_board(void *user, iadp_reading *reading, iadp_error *error) {
    bridge *self = user;
    iadp_read_result result = IADP_READ_DROPPED; /* if the guard has just made the board safe */
    pthread_mutex_lock(&self->lock);
    if (self->running) {
        result = fetch_sample(self, &reading->sample, error);
    }
    pthread_mutex_unlock(&self->lock);
    return result;
}

static bool write_board(void *user, const double *u, iadp_error *error) {
    bridge *self = user;
    iadp_frame request = {.type = IADP_FRAME_WRITE};
    pthread_mutex_lock(&self->lock);
    for (size_t j = 0; j < self->board.description.plant.m; j++) {
        self->written[j] = (float)u[j];
        iadp_frame_put_float(&request, self->written[j]);
    }
    bool sent = port_send(&self->board.port, &request, error);
    pthread_mutex_unlock(&self->lock);
    return sent;
}

static bool make_safe(void *user, iadp_error *error) {
    bridge *self = user;
    /* Only the guard or a crash finds the port taken. The board's watchdog covers both. */
    if (pthread_mutex_trylock(&self->lock) != 0) {
        return iadp_fail(error, "the port is busy");
    }
    iadp_frame answer;
    self->running = false;
    bool confirmed =
        board_insist(&self->board, (iadp_frame){.type = IADP_FRAME_SAFE}, &answer, error);
    pthread_mutex_unlock(&self->lock);
    return confirmed ||
           iadp_fail(error, "%s, so that is left to the board's own watchdog", error->message);
}

static void notice(void *user, iadp_device_event event, const char *text) {
    bridge *self = user;
    iadp_rig_log(NULL, event, text);
    uint32_t *damaged = &self->board.port.decoder.damaged;
    if ((event == IADP_DEVICE_STOPPED || event == IADP_DEVICE_FAULTED) &&
        (self->unanswered > 0 || *damaged > 0)) {
        iadp_log(stderr, "Warning: %lu readings went unanswered, %" PRIu32 " frames came damaged",
                 self->unanswered, *damaged);
        self->unanswered = *damaged = 0;
    }
}

iadp_driver bridge_driver(bridge *self) {
    return (iadp_driver){.user = self,
                         .describe = describe,
                         .read = read_board,
                         .write = write_board,
                         .start = start_run,
                         .notice = notice,
                         .make_safe = make_safe};
}
