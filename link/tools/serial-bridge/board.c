#include "board.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    /* Opening a port resets many boards, whose boot loader then takes up to two seconds. */
    HELLO_TRIES = 16,
    TRIES = 5,
    PINGS = 15
};

static const double handshake_patience = 0.25;

typedef char board_text[IADP_FRAME_TEXT + 1];

/* A rig's table, with room for its texts. */
typedef struct {
    iadp_rig rig;
    board_text name;
    board_text texts[IADP_MAX_STATES + IADP_MAX_INPUTS][3];
} fetched_rig;

bool board_insist(remote_board *board, iadp_frame request, iadp_frame *answer, iadp_error *error) {
    /* A damaged frame calls for a quick repeat, and a stalled USB stack for a longer wait. */
    for (int i = 0; i < TRIES; i++) {
        double patience = fmax(board->patience, fmin(ldexp(board->patience, i), 0.5));
        if (port_ask(&board->port, request, 1, patience, answer, error)) {
            return true;
        }
        if (board->port.file < 0) {
            break;
        }
    }
    return false;
}

/* The number as the firmware's author wrote it: 2.2 rather than 2.200000047683716. */
static double take_limit(iadp_frame *frame) {
    float limit = iadp_frame_take_float(frame);
    char text[32];
    for (int digits = 1; digits <= 9; digits++) {
        snprintf(text, sizeof text, "%.*g", digits, limit);
        if ((float)strtod(text, NULL) == limit) {
            break;
        }
    }
    return strtod(text, NULL);
}

static bool check_whole(const iadp_frame *answer, iadp_error *error) {
    return answer->taken <= answer->length ||
           iadp_fail(error, "the board's answer of type %d is too short",
                     answer->type & ~IADP_FRAME_ANSWER);
}

static bool fetch_signal(remote_board *board, uint8_t index, size_t n, fetched_rig *fetched,
                         iadp_error *error) {
    iadp_frame answer;
    iadp_frame request = {.type = IADP_FRAME_SIGNAL, .length = 1, .payload = {index}};
    if (!board_insist(board, request, &answer, error)) {
        return false;
    }
    board_text *texts = fetched->texts[index];
    iadp_frame_take_text(&answer, texts[0]);
    iadp_frame_take_text(&answer, texts[1]);
    double min = take_limit(&answer);
    double max = take_limit(&answer);
    if (index < n) {
        bool wrap = iadp_frame_take_u8(&answer) != 0;
        iadp_frame_take_text(&answer, texts[2]);
        fetched->rig.states[index] =
            (iadp_rig_state){texts[0], texts[1], min, max, wrap, texts[2][0] ? texts[2] : NULL};
    } else {
        fetched->rig.inputs[index - n] =
            (iadp_rig_input){texts[0], texts[1], min, max, take_limit(&answer)};
    }
    return check_whole(&answer, error);
}

static bool fetch_description(remote_board *board, iadp_frame *hello, iadp_error *error) {
    fetched_rig fetched = {.rig.rate_filter = board->rate_filter};
    size_t n = iadp_frame_take_u8(hello);
    size_t m = iadp_frame_take_u8(hello);
    fetched.rig.period = iadp_frame_take_u32(hello) / 1e6;
    iadp_frame_take_text(hello, fetched.name);
    fetched.rig.name = fetched.name;
    if (n > IADP_MAX_STATES || m > IADP_MAX_INPUTS) {
        return iadp_fail(error, "the board has more than 16 states or 8 inputs");
    }
    for (size_t index = 0; index < n + m; index++) {
        if (!fetch_signal(board, (uint8_t)index, n, &fetched, error)) {
            return false;
        }
    }
    return check_whole(hello, error) &&
           iadp_rig_describe(&fetched.rig, &board->description, &board->rates, error);
}

static int compare_times(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static bool measure_round_trip(remote_board *board, iadp_error *error) {
    double times[PINGS];
    for (size_t i = 0; i < PINGS; i++) {
        iadp_frame answer;
        double before = iadp_now();
        if (!board_insist(board, (iadp_frame){.type = IADP_FRAME_READ}, &answer, error)) {
            return false;
        }
        times[i] = iadp_now() - before;
    }
    qsort(times, PINGS, sizeof *times, compare_times);
    double median = times[PINGS / 2];
    double period = board->description.plant.period;
    board->patience = 3 * median + 0.01;
    fprintf(stderr, "Board: %s on %s; round trip %.2f ms (worst %.2f ms); low latency %s\n",
            board->description.name, board->port.path, 1e3 * median, 1e3 * times[PINGS - 1],
            board->port.low_latency ? "granted" : "not offered by this port");
    if (median > period / 2) {
        fprintf(stderr,
                "Warning: the round trip is over half of the %g ms period; raise the baud rate at "
                "both ends, or lengthen the period\n",
                1e3 * period);
    }
    return true;
}

static bool greet(remote_board *board, iadp_frame *hello, iadp_error *error) {
    const iadp_frame request = {.type = IADP_FRAME_HELLO};
    serial_port *port = &board->port;
    if (board->known && board_insist(board, request, hello, error)) {
        return true;
    }
    board->known = false;
    if (port->file < 0 && !port_open(port, error)) {
        return false;
    }
    uint32_t damaged = port->decoder.damaged;
    if (port_ask(port, request, HELLO_TRIES, handshake_patience, hello, error) || port->file < 0) {
        return port->file >= 0;
    }
    bool heard = port->decoder.damaged > damaged || port->decoder.count > 0;
    port_close(port);
    return iadp_fail(error, "%s%s; check that it runs the iadp firmware at %d baud (--baud)",
                     error->message, heard ? " except with bytes that are not frames" : "",
                     port->baud);
}

bool board_connect(remote_board *board, iadp_error *error) {
    iadp_frame hello;
    if (!greet(board, &hello, error)) {
        return false;
    }
    int version = iadp_frame_take_u8(&hello);
    uint32_t signature = iadp_frame_take_u32(&hello);
    if (version != IADP_FRAME_VERSION) {
        return iadp_fail(error, "the board speaks serial version %d, and this bridge version %d",
                         version, IADP_FRAME_VERSION);
    }
    if (!board->known || signature != board->signature) {
        board->signature = signature;
        board->patience = handshake_patience;
        board->known = fetch_description(board, &hello, error) && measure_round_trip(board, error);
    }
    return board->known;
}

bool board_unpack_reading(const remote_board *board, iadp_frame *answer, board_reading *reading,
                          iadp_error *error) {
    const iadp_plant *plant = &board->description.plant;
    *reading = (board_reading){.status = iadp_frame_take_u8(answer)};
    reading->microseconds = iadp_frame_take_u32(answer);
    for (size_t i = 0; i < plant->n; i++) {
        reading->x[i] = board->rates.source[i] == i ? iadp_frame_take_float(answer) : 0;
    }
    for (size_t j = 0; j < plant->m; j++) {
        reading->u[j] = iadp_frame_take_float(answer);
    }
    return check_whole(answer, error);
}
