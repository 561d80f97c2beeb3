#include "iadp_board.h"

#include <math.h>
#include <string.h>

static void go_safe(iadp_board *board, uint8_t status) {
    for (uint8_t j = 0; j < board->rig->input_count; j++) {
        board->u[j] = board->rig->inputs[j].safe;
    }
    board->rig->write(board->u);
    board->status = status;
}

static void put_hello(const iadp_board *board, iadp_frame *answer) {
    const iadp_board_rig *rig = board->rig;
    iadp_frame_put_u8(answer, IADP_FRAME_VERSION);
    iadp_frame_put_u32(answer, board->signature);
    iadp_frame_put_u8(answer, rig->state_count);
    iadp_frame_put_u8(answer, rig->input_count);
    iadp_frame_put_u32(answer, rig->period_us);
    iadp_frame_put_text(answer, rig->name);
}

static void put_common(const char *name, const char *unit, float min, float max,
                       iadp_frame *answer) {
    iadp_frame_put_text(answer, name);
    iadp_frame_put_text(answer, unit);
    iadp_frame_put_float(answer, min);
    iadp_frame_put_float(answer, max);
}

/* The states are numbered first, then the inputs. */
static void put_signal(const iadp_board_rig *rig, uint8_t index, iadp_frame *answer) {
    if (index < rig->state_count) {
        const iadp_board_state *state = &rig->states[index];
        put_common(state->name, state->unit, state->min, state->max, answer);
        iadp_frame_put_u8(answer, state->wrap);
        iadp_frame_put_text(answer, state->rate_of);
    } else if (index - rig->state_count < rig->input_count) {
        const iadp_board_input *input = &rig->inputs[index - rig->state_count];
        put_common(input->name, input->unit, input->min, input->max, answer);
        iadp_frame_put_float(answer, input->safe);
    }
}

static void put_reading(iadp_board *board, iadp_frame *answer) {
    const iadp_board_rig *rig = board->rig;
    float x[IADP_BOARD_MAX_STATES] = {0};
    uint32_t now = rig->microseconds();
    if (!rig->read(x)) {
        go_safe(board, IADP_BOARD_READ_FAILED);
    }
    iadp_frame_put_u8(answer, board->status);
    iadp_frame_put_u32(answer, now);
    for (uint8_t i = 0; i < rig->state_count; i++) {
        if (rig->states[i].rate_of == NULL || rig->states[i].rate_of[0] == '\0') {
            iadp_frame_put_float(answer, x[i]);
        }
    }
    for (uint8_t j = 0; j < rig->input_count; j++) {
        iadp_frame_put_float(answer, board->u[j]);
    }
}

static void obey(iadp_board *board, iadp_frame *request) {
    const iadp_board_rig *rig = board->rig;
    if (board->status != IADP_BOARD_ARMED) {
        return;
    }
    bool sound = request->length == 4 * rig->input_count;
    for (uint8_t j = 0; j < rig->input_count; j++) {
        const iadp_board_input *input = &rig->inputs[j];
        float u = iadp_frame_take_float(request);
        sound = sound && isfinite(u);
        board->u[j] = u < input->min ? input->min : u > input->max ? input->max : u;
    }
    if (sound) {
        rig->write(board->u);
        board->fed_at = rig->microseconds();
    } else {
        go_safe(board, IADP_BOARD_BAD_WRITE);
    }
}

static void arm(iadp_board *board, uint32_t watchdog_us) {
    /* Half the clock's range, so that the time cannot wrap round unseen. */
    const uint32_t longest = UINT32_C(0x7FFFFFFF);
    go_safe(board, IADP_BOARD_ARMED);
    board->watchdog_us = watchdog_us < longest ? watchdog_us : longest;
    board->fed_at = board->rig->microseconds();
}

static void handle(iadp_board *board, iadp_frame *request) {
    iadp_frame answer = {.type = (uint8_t)(request->type | IADP_FRAME_ANSWER), .id = request->id};
    switch (request->type) {
    case IADP_FRAME_HELLO:
        go_safe(board, IADP_BOARD_IDLE);
        put_hello(board, &answer);
        break;
    case IADP_FRAME_SIGNAL:
        put_signal(board->rig, iadp_frame_take_u8(request), &answer);
        break;
    case IADP_FRAME_ARM:
        arm(board, iadp_frame_take_u32(request));
        break;
    case IADP_FRAME_READ:
        put_reading(board, &answer);
        break;
    case IADP_FRAME_SAFE:
        go_safe(board, IADP_BOARD_IDLE);
        break;
    case IADP_FRAME_WRITE:
        obey(board, request);
        return;
    default:
        return;
    }
    uint8_t wire[IADP_FRAME_WIRE];
    board->rig->send(wire, iadp_frame_encode(&answer, wire));
}

bool iadp_board_begin(iadp_board *board, const iadp_board_rig *rig) {
    memset(board, 0, sizeof *board);
    if (rig->state_count > IADP_BOARD_MAX_STATES || rig->input_count > IADP_BOARD_MAX_INPUTS) {
        return false;
    }
    board->rig = rig;
    go_safe(board, IADP_BOARD_IDLE);
    for (int index = -1; index < rig->state_count + rig->input_count; index++) {
        iadp_frame part = {0};
        if (index < 0) {
            put_hello(board, &part);
        } else {
            put_signal(rig, (uint8_t)index, &part);
        }
        board->signature = iadp_crc32(board->signature, part.payload, part.length);
    }
    return true;
}

void iadp_board_poll(iadp_board *board) {
    const iadp_board_rig *rig = board->rig;
    if (rig == NULL) {
        return;
    }
    /* Before any byte, so that a write that waited through a stall finds the board disarmed. */
    if (board->status == IADP_BOARD_ARMED &&
        (uint32_t)(rig->microseconds() - board->fed_at) >= board->watchdog_us) {
        go_safe(board, IADP_BOARD_TIMED_OUT);
    }
    /* At most one frame's worth a call, so that endless noise cannot starve the watchdog. */
    for (int count = 0, byte; count < IADP_FRAME_WIRE && (byte = rig->receive()) >= 0; count++) {
        iadp_frame request;
        if (iadp_frame_decode(&board->decoder, (uint8_t)byte, &request)) {
            handle(board, &request);
            return;
        }
    }
}
