#include "http/reply.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    STREAM_BLOCK_BYTES = 32768
};

static http_reply *typed(http_request *request, http_reply *reply, const char *type) {
    if (reply == NULL) {
        fail_out_of_memory(&request->why);
    } else {
        MHD_add_response_header(reply, MHD_HTTP_HEADER_CONTENT_TYPE, type);
    }
    return reply;
}

http_reply *reply_text(http_request *request, text_buffer *text, const char *type) {
    http_reply *reply = text->failed ? NULL
                                     : MHD_create_response_from_buffer(text->length, text->data,
                                                                       MHD_RESPMEM_MUST_FREE);
    if (reply == NULL) {
        text_free(text);
    }
    return typed(request, reply, type);
}

static http_reply *reply_printed(http_request *request, cJSON *json, const char *type) {
    text_buffer text = {.data = iadp_json_print(json)};
    cJSON_Delete(json);
    text.failed = text.data == NULL;
    text.length = text.failed ? 0 : strlen(text.data);
    return reply_text(request, &text, type);
}

http_reply *reply_json(http_request *request, cJSON *json) {
    return json != NULL ? reply_printed(request, json, "application/json") : NULL;
}

http_reply *reply_constant(http_request *request, const char *bytes, size_t size,
                           const char *type) {
    return typed(request,
                 MHD_create_response_from_buffer(size, (void *)bytes, MHD_RESPMEM_PERSISTENT),
                 type);
}

http_reply *reply_descriptor(http_request *request, int file, const char *type) {
    off_t size = lseek(file, 0, SEEK_END);
    http_reply *reply = size >= 0 ? MHD_create_response_from_fd64((uint64_t)size, file) : NULL;
    if (reply == NULL) {
        close(file);
    }
    return typed(request, reply, type);
}

http_reply *reply_no_content(http_request *request) {
    request->status = MHD_HTTP_NO_CONTENT;
    return MHD_create_response_from_buffer(0, NULL, MHD_RESPMEM_PERSISTENT);
}

typedef struct {
    stream_source source;
    stream_step step;
    text_buffer piece;
    size_t sent;
} stream;

/* Never returns 0, which would make libmicrohttpd spin. */
static ssize_t read_stream(void *context, uint64_t position, char *buffer, size_t capacity) {
    (void)position;
    stream *self = context;
    while (self->sent == self->piece.length) {
        if (self->step == STREAM_LAST) {
            return MHD_CONTENT_READER_END_OF_STREAM;
        }
        self->piece.length = self->sent = 0;
        self->step = self->source.produce(self->source.state, &self->piece);
        if (self->step == STREAM_BROKEN || self->piece.failed) {
            return MHD_CONTENT_READER_END_WITH_ERROR;
        }
    }
    size_t left = self->piece.length - self->sent;
    size_t count = left < capacity ? left : capacity;
    memcpy(buffer, self->piece.data + self->sent, count);
    self->sent += count;
    return (ssize_t)count;
}

static void free_stream(void *context) {
    stream *self = context;
    self->source.release(self->source.state);
    text_free(&self->piece);
    free(self);
}

http_reply *reply_stream(http_request *request, stream_source source, const char *type) {
    stream *self = calloc(1, sizeof *self);
    if (self == NULL) {
        source.release(source.state);
        return typed(request, NULL, type);
    }
    self->source = source;
    http_reply *reply = MHD_create_response_from_callback(MHD_SIZE_UNKNOWN, STREAM_BLOCK_BYTES,
                                                          read_stream, self, free_stream);
    if (reply == NULL) {
        free_stream(self);
    }
    return typed(request, reply, type);
}

http_reply *reply_as_file(http_reply *reply, const char *stem, int64_t id, const char *extension) {
    if (reply != NULL) {
        char header[128];
        snprintf(header, sizeof header, "attachment; filename=\"%s-%lld.%s\"", stem, (long long)id,
                 extension);
        MHD_add_response_header(reply, MHD_HTTP_HEADER_CONTENT_DISPOSITION, header);
    }
    return reply;
}

http_reply *reply_as_created(http_request *request, http_reply *reply, const char *collection) {
    if (reply != NULL) {
        char location[48];
        snprintf(location, sizeof location, "/api/v1/%s/%lld", collection, (long long)request->id);
        MHD_add_response_header(reply, MHD_HTTP_HEADER_LOCATION, location);
        request->status = MHD_HTTP_CREATED;
    }
    return reply;
}

http_reply *reply_problem(http_request *request) {
    static const unsigned statuses[] = {
        [FAILURE_INVALID] = 422,     [FAILURE_MALFORMED] = 400,   [FAILURE_UNAUTHORISED] = 401,
        [FAILURE_FORBIDDEN] = 403,   [FAILURE_NOT_FOUND] = 404,   [FAILURE_WRONG_METHOD] = 405,
        [FAILURE_CONFLICT] = 409,    [FAILURE_TOO_LARGE] = 413,   [FAILURE_TOO_MANY] = 429,
        [FAILURE_UNAVAILABLE] = 503, [FAILURE_UNREACHABLE] = 502, [FAILURE_STORAGE] = 507,
        [FAILURE_INTERNAL] = 500};
    const iadp_error *error = &request->why.error;
    request->status = statuses[request->why.kind];
    cJSON *problem = cJSON_CreateObject();
    cJSON_AddStringToObject(problem, "type", "about:blank");
    cJSON_AddStringToObject(problem, "title", MHD_get_reason_phrase_for(request->status));
    cJSON_AddNumberToObject(problem, "status", request->status);
    cJSON_AddStringToObject(problem, "detail", error->message);
    if (error->field[0] != '\0') {
        cJSON_AddStringToObject(problem, "field", error->field);
    }
    return reply_printed(request, problem, "application/problem+json");
}
