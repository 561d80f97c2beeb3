/* Making answers. Each function returns NULL, with the request's `why` filled, on failure. */
#ifndef SERVER_HTTP_REPLY_H
#define SERVER_HTTP_REPLY_H

#include "http/request.h"

typedef struct MHD_Response http_reply;

/* Deletes `json`. NULL passes on a failure that `why` already describes. */
http_reply *reply_json(http_request *request, cJSON *json);

/* Takes the text over. */
http_reply *reply_text(http_request *request, text_buffer *text, const char *type);

/* For bytes that last as long as the program. */
http_reply *reply_constant(http_request *request, const char *bytes, size_t size, const char *type);

/* Sends a whole file, and closes its descriptor. */
http_reply *reply_descriptor(http_request *request, int file, const char *type);

http_reply *reply_no_content(http_request *request);

/* An answer made piece by piece, on the connection's own thread, so `produce` may wait. It adds the
 * next piece to `text`. The request lasts as long; `release` is called whatever happens. */
typedef enum {
    STREAM_MORE,
    STREAM_LAST,
    STREAM_BROKEN
} stream_step;

typedef struct {
    void *state;
    stream_step (*produce)(void *state, text_buffer *text);
    void (*release)(void *state);
} stream_source;

http_reply *reply_stream(http_request *request, stream_source source, const char *type);

/* Offers `reply` (or NULL) as a file, such as run-7.csv. Its name holds no user's text. */
http_reply *reply_as_file(http_reply *reply, const char *stem, int64_t id, const char *extension);

/* Makes `reply` (or NULL) a 201 that points to the request's id in "runs" or "sweeps". */
http_reply *reply_as_created(http_request *request, http_reply *reply, const char *collection);

/* The request's failure as RFC 9457 problem details. It sets the request's status. */
http_reply *reply_problem(http_request *request);

#endif
