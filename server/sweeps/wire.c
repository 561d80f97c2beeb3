#include "sweeps/wire.h"

#include <errno.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

typedef struct {
    uint32_t kind, size;
} frame_header;

/* Where a kind of record points to static text. The texts follow the record in its frame, each
 * with its NUL, and an empty one stands for NULL. */
typedef struct {
    size_t size, count, offsets[2];
} text_fields;

static const text_fields *text_fields_of(uint32_t kind) {
    static const text_fields status = {
        sizeof(run_status),
        2,
        {offsetof(run_status, report.phase), offsetof(run_status, report.advice)}};
    static const text_fields event = {sizeof(event_record), 1, {offsetof(event_record, kind)}};
    return kind == RECORD_STATUS ? &status : kind == RECORD_EVENT ? &event : NULL;
}

static const char *text_at(const void *record, size_t offset) {
    const char *text = *(const char *const *)((const char *)record + offset);
    return text != NULL ? text : "";
}

void wire_add_frame(text_buffer *out, const ring_record *record) {
    const text_fields *fields = text_fields_of(record->kind);
    size_t count = fields != NULL ? fields->count : 0;
    frame_header header = {record->kind, record->size};
    for (size_t i = 0; i < count; i++) {
        header.size += (uint32_t)strlen(text_at(record->data, fields->offsets[i])) + 1;
    }
    text_append(out, (const char *)&header, sizeof header);
    text_append(out, record->data, record->size);
    for (size_t i = 0; i < count; i++) {
        const char *text = text_at(record->data, fields->offsets[i]);
        text_append(out, text, strlen(text) + 1);
    }
}

size_t wire_next_frame(const char *bytes, size_t count, ring_record *frame) {
    frame_header header;
    if (count < sizeof header) {
        return 0;
    }
    memcpy(&header, bytes, sizeof header);
    *frame = (ring_record){header.kind, header.size, bytes + sizeof header};
    return count - sizeof header >= header.size ? sizeof header + header.size : 0;
}

/* A copy that lasts as long as the program, as the original does in the worker. There are as few
 * as the source has of such texts. */
static const char *as_static_text(const char *text) {
    static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
    static struct kept_text {
        struct kept_text *next;
        char text[];
    } * first;

    pthread_mutex_lock(&mutex);
    struct kept_text *kept = first;
    while (kept != NULL && strcmp(kept->text, text) != 0) {
        kept = kept->next;
    }
    size_t size = strlen(text) + 1;
    if (kept == NULL && (kept = malloc(sizeof *kept + size)) != NULL) {
        memcpy(kept->text, text, size);
        kept->next = first;
        first = kept;
    }
    pthread_mutex_unlock(&mutex);
    return kept != NULL ? kept->text : "";
}

bool wire_deliver(const ring_record *frame, run_channel *channel) {
    const text_fields *fields = text_fields_of(frame->kind);
    size_t size = fields != NULL ? fields->size : frame->size;
    char *record = channel_reserve(channel, frame->kind, size);
    if (record == NULL) {
        return false;
    }
    memcpy(record, frame->data, size);
    const char *text = (const char *)frame->data + size;
    for (size_t i = 0; fields != NULL && i < fields->count; i++, text += strlen(text) + 1) {
        *(const char **)(record + fields->offsets[i]) =
            text[0] != '\0' ? as_static_text(text) : NULL;
    }
    channel_publish(channel);
    return true;
}

bool wire_send(int socket, const void *bytes, size_t count) {
    for (size_t done = 0; done < count;) {
        ssize_t sent = send(socket, (const char *)bytes + done, count - done, MSG_NOSIGNAL);
        if (sent < 0 && errno != EINTR) {
            return false;
        }
        done += sent > 0 ? (size_t)sent : 0;
    }
    return true;
}
