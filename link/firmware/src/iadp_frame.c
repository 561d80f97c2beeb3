#include "iadp_frame.h"

#include <string.h>

uint32_t iadp_crc32(uint32_t crc, const uint8_t *bytes, size_t count) {
    crc = ~crc;
    for (size_t i = 0; i < count; i++) {
        crc ^= bytes[i];
        for (uint8_t bit = 0; bit < 8; bit++) {
            crc = crc & 1 ? crc >> 1 ^ UINT32_C(0xEDB88320) : crc >> 1;
        }
    }
    return ~crc;
}

void iadp_frame_put_u8(iadp_frame *frame, uint8_t value) {
    if (frame->length < IADP_FRAME_PAYLOAD) {
        frame->payload[frame->length++] = value;
    }
}

void iadp_frame_put_u32(iadp_frame *frame, uint32_t value) {
    for (uint8_t i = 0; i < 4; i++, value >>= 8) {
        iadp_frame_put_u8(frame, (uint8_t)value);
    }
}

void iadp_frame_put_float(iadp_frame *frame, float value) {
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    iadp_frame_put_u32(frame, bits);
}

void iadp_frame_put_text(iadp_frame *frame, const char *text) {
    for (size_t i = 0; text != NULL && i < IADP_FRAME_TEXT && text[i] != '\0'; i++) {
        iadp_frame_put_u8(frame, (uint8_t)text[i]);
    }
    iadp_frame_put_u8(frame, 0);
}

uint8_t iadp_frame_take_u8(iadp_frame *frame) {
    if (frame->taken >= frame->length) {
        frame->taken = (uint8_t)(frame->length + 1);
        return 0;
    }
    return frame->payload[frame->taken++];
}

uint32_t iadp_frame_take_u32(iadp_frame *frame) {
    uint32_t value = 0;
    for (uint8_t i = 0; i < 4; i++) {
        value = value >> 8 | (uint32_t)iadp_frame_take_u8(frame) << 24;
    }
    return value;
}

float iadp_frame_take_float(iadp_frame *frame) {
    uint32_t bits = iadp_frame_take_u32(frame);
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

void iadp_frame_take_text(iadp_frame *frame, char text[IADP_FRAME_TEXT + 1]) {
    size_t length = 0;
    for (uint8_t byte; (byte = iadp_frame_take_u8(frame)) != 0;) {
        if (length < IADP_FRAME_TEXT) {
            text[length++] = (char)byte;
        }
    }
    text[length] = '\0';
}

/* A body is shorter than 254 bytes, so COBS comes down to this: put a zero before it, and replace
 * each zero with the distance to the next one. */
size_t iadp_frame_encode(const iadp_frame *frame, uint8_t wire[IADP_FRAME_WIRE]) {
    uint8_t *body = wire + 2;
    size_t length = 2 + (size_t)frame->length;
    body[0] = frame->type;
    body[1] = frame->id;
    memcpy(body + 2, frame->payload, frame->length);
    uint32_t crc = iadp_crc32(0, body, length);
    for (uint8_t i = 0; i < 4; i++, crc >>= 8) {
        body[length++] = (uint8_t)crc;
    }
    size_t next_zero = length + 2;
    wire[0] = wire[1] = wire[next_zero] = 0;
    for (size_t i = length + 1; i > 0; i--) {
        if (wire[i] == 0) {
            wire[i] = (uint8_t)(next_zero - i);
            next_zero = i;
        }
    }
    return length + 3;
}

static bool unpack(uint8_t *bytes, size_t count, iadp_frame *frame) {
    /* What the CRC comes to over any message that is followed by its own CRC. */
    const uint32_t residue = UINT32_C(0x2144DF1C);
    if (count < 7 || count > IADP_FRAME_BODY + 1) {
        return false;
    }
    size_t at = 0;
    while (at < count) {
        size_t zero = at;
        at += bytes[zero];
        bytes[zero] = 0;
    }
    if (at != count || iadp_crc32(0, bytes + 1, count - 1) != residue) {
        return false;
    }
    frame->type = bytes[1];
    frame->id = bytes[2];
    frame->length = (uint8_t)(count - 7);
    frame->taken = 0;
    memcpy(frame->payload, bytes + 3, frame->length);
    return true;
}

bool iadp_frame_decode(iadp_frame_decoder *decoder, uint8_t byte, iadp_frame *frame) {
    size_t count = decoder->count;
    if (byte != 0) {
        if (count < sizeof decoder->bytes) {
            decoder->bytes[count] = byte;
        }
        decoder->count = (uint8_t)(count + (count <= sizeof decoder->bytes));
        return false;
    }
    decoder->count = 0;
    bool sound = unpack(decoder->bytes, count, frame);
    decoder->damaged += count > 0 && !sound;
    return sound;
}
