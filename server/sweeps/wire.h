/* What passes between a worker process and its parent, over a stream socket. Both are of the same
 * release, so structures cross as they are, but for pointers to static text. */
#ifndef SERVER_SWEEPS_WIRE_H
#define SERVER_SWEEPS_WIRE_H

#include "common/text.h"
#include "store/channel.h"

/* The parent sends these. An order to stop that comes between two runs is dropped. */
typedef struct {
    enum {
        ORDER_RUN,
        ORDER_STOP,
        ORDER_EMERGENCY_STOP
    } kind;
    int64_t run;
    char reason[128]; /* for ORDER_STOP */
} wire_order;

/* The worker answers with frames: the channel's own records, between these two. */
enum {
    FRAME_BEGIN = 1000, /* size_t: the largest record to come */
    FRAME_END           /* run_ending; it may come without a beginning */
};

void wire_add_frame(text_buffer *out, const ring_record *record);

/* Takes the next whole frame from `bytes`, and returns its length; or 0 if it has yet to come. */
size_t wire_next_frame(const char *bytes, size_t count, ring_record *frame);

/* Publishes a frame's record. False while the channel is full. */
bool wire_deliver(const ring_record *frame, run_channel *channel);

/* Sends every byte, and raises no signal. */
bool wire_send(int socket, const void *bytes, size_t count);

#endif
