/* After any noise the next frame is decoded; and no request takes a board outside its limits. */
#include "fuzz.h"
#include "iadp_board.h"

#include <string.h>

static const uint8_t *line;
static size_t waiting;
static uint32_t clock_us;

static bool read_rig(float *x) {
    x[0] = 1;
    return clock_us % 7 != 0;
}

static void write_rig(const float *u) {
    require(u[0] >= -1 && u[0] <= 2);
}

static int receive(void) {
    return waiting > 0 ? (waiting--, *line++) : -1;
}

static void send(const uint8_t *bytes, size_t count) {
    iadp_frame_decoder decoder = {0};
    iadp_frame answer;
    for (size_t i = 0; i < count; i++) {
        require(iadp_frame_decode(&decoder, bytes[i], &answer) == (i + 1 == count));
    }
}

static uint32_t microseconds(void) {
    return clock_us += 1000;
}

static void feed(iadp_board *board, const uint8_t *bytes, size_t count) {
    for (line = bytes, waiting = count; waiting > 0;) {
        iadp_board_poll(board);
    }
    line = NULL;
}

static void deliver(iadp_board *board, const iadp_frame *frame) {
    uint8_t wire[IADP_FRAME_WIRE];
    size_t count = iadp_frame_encode(frame, wire);
    iadp_frame_decoder decoder = board->decoder;
    iadp_frame decoded = {0};
    bool sound = false;
    for (size_t i = 0; i < count; i++) {
        sound = iadp_frame_decode(&decoder, wire[i], &decoded);
    }
    require(sound && decoded.type == frame->type && decoded.length == frame->length);
    require(memcmp(decoded.payload, frame->payload, frame->length) == 0);
    char text[IADP_FRAME_TEXT + 1];
    iadp_frame_take_text(&decoded, text);
    require(strlen(text) <= frame->length);
    feed(board, wire, count);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const iadp_board_state states[] = {{.name = "x"}};
    static const iadp_board_input inputs[] = {{.name = "u", .min = -1, .max = 2}};
    static const iadp_board_rig rig = {"rig",    1000,      states,  1,    inputs,      1,
                                       read_rig, write_rig, receive, send, microseconds};
    iadp_board board;
    clock_us = 0;
    require(iadp_board_begin(&board, &rig));
    feed(&board, data, size);
    /* Noise never passes the checksum, so each line of it is also sent as a type and a payload. */
    for (size_t at = 0; at < size; at++) {
        iadp_frame frame = {.type = data[at++] % 8};
        for (; at < size && data[at] != '\n'; at++) {
            iadp_frame_put_u8(&frame, data[at]);
        }
        deliver(&board, &frame);
    }
    return 0;
}
