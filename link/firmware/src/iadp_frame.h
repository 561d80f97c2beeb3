/* Serial frames, for the board and the bridge alike: a zero byte, the COBS encoding of
 * (type, id, payload, CRC-32), and a zero byte. Numbers are little-endian. C99, no allocation. */
#ifndef IADP_FRAME_H
#define IADP_FRAME_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum {
    IADP_FRAME_VERSION = 1,
    IADP_FRAME_PAYLOAD = 104,
    IADP_FRAME_BODY = IADP_FRAME_PAYLOAD + 6,
    IADP_FRAME_WIRE = IADP_FRAME_BODY + 3,
    IADP_FRAME_TEXT = 30 /* the most bytes of a name or a unit */
};

/* The bridge's requests. An answer has the same id, and the type plus IADP_FRAME_ANSWER. */
enum {
    IADP_FRAME_HELLO = 1,
    IADP_FRAME_SIGNAL = 2,
    IADP_FRAME_ARM = 3,
    IADP_FRAME_READ = 4,
    IADP_FRAME_WRITE = 5, /* has no answer */
    IADP_FRAME_SAFE = 6,
    IADP_FRAME_ANSWER = 0x80
};

/* A board obeys writes only while it is armed. */
enum {
    IADP_BOARD_IDLE = 0,
    IADP_BOARD_ARMED = 1,
    IADP_BOARD_TIMED_OUT = 2,
    IADP_BOARD_READ_FAILED = 3,
    IADP_BOARD_BAD_WRITE = 4
};

typedef struct {
    uint8_t type, id;
    uint8_t length;
    uint8_t taken; /* how much has been read; more than `length` after reading too far */
    uint8_t payload[IADP_FRAME_PAYLOAD];
} iadp_frame;

/* These append to the payload, and drop what does not fit. Text is cut and ends with a zero. */
void iadp_frame_put_u8(iadp_frame *frame, uint8_t value);
void iadp_frame_put_u32(iadp_frame *frame, uint32_t value);
void iadp_frame_put_float(iadp_frame *frame, float value);
void iadp_frame_put_text(iadp_frame *frame, const char *text);

/* These read on through the payload, and give zeros past its end. */
uint8_t iadp_frame_take_u8(iadp_frame *frame);
uint32_t iadp_frame_take_u32(iadp_frame *frame);
float iadp_frame_take_float(iadp_frame *frame);
void iadp_frame_take_text(iadp_frame *frame, char text[IADP_FRAME_TEXT + 1]);

/* Returns the count of bytes to send. */
size_t iadp_frame_encode(const iadp_frame *frame, uint8_t wire[IADP_FRAME_WIRE]);

/* Starts zeroed. */
typedef struct {
    uint8_t bytes[IADP_FRAME_BODY + 1];
    uint8_t count; /* one more than fits, once a frame has overrun */
    uint32_t damaged;
} iadp_frame_decoder;

/* Takes one byte, and returns true if it completes a sound frame. Whatever came before, the next
 * zero byte puts the decoder back in step. */
bool iadp_frame_decode(iadp_frame_decoder *decoder, uint8_t byte, iadp_frame *frame);

/* The CRC-32 of zlib. Start with 0. */
uint32_t iadp_crc32(uint32_t crc, const uint8_t *bytes, size_t count);

#ifdef __cplusplus
}
#endif

#endif
