/* A run as server-sent events. It follows the database, so a slow client holds up nothing. */
#include "http/routes.h"
#include "http/routes/series_view.h"
#include "store/run_query.h"

#include <stdlib.h>

enum {
    POINTS_IN_EVENT = 200
};

static const double INTERVAL = 0.1; /* s */

typedef struct {
    http_request *request;
    int64_t next_row;
    double due;
} run_stream;

static bool add_run(const run_stream *stream, const char *event, text_buffer *text) {
    http_request *request = stream->request;
    cJSON *run =
        run_query_one(request->app->store, request_db(request), request->id, &request->why);
    bool found = run != NULL;
    if (found) {
        text_format(text, "event: %s\ndata: ", event);
        text_add_json(text, run);
        text_add(text, "\n\n");
    }
    cJSON_Delete(run);
    return found;
}

static bool add_new_samples(run_stream *stream, text_buffer *text) {
    http_request *request = stream->request;
    series_view view;
    bool ok = series_reader_open(&view.reader, request_db(request), request->id, SERIES_SAMPLES,
                                 &request->why);
    if (ok && view.reader.rows > stream->next_row) {
        view.range = (row_range){stream->next_row, view.reader.rows};
        stream->next_row = view.reader.rows;
        text_add(text, "event: samples\ndata: ");
        ok = series_view_write_samples(&view, POINTS_IN_EVENT, text, &request->why);
        text_add(text, "\n\n");
    }
    series_reader_close(&view.reader);
    return ok;
}

/* Sends the run every time, changed or not: only a write shows that a client has gone. */
static stream_step next_events(void *state, text_buffer *text) {
    run_stream *stream = state;
    double early = stream->due - iadp_now();
    if (early > 0) {
        clock_sleep(early);
    }
    stream->due = iadp_now() + INTERVAL;

    bool closing = atomic_load(&stream->request->app->closing);
    bool ended = false;
    if (request_db_with_run(stream->request, &ended) == NULL || !add_run(stream, "run", text) ||
        !add_new_samples(stream, text) || (ended && !add_run(stream, "end", text))) {
        return STREAM_BROKEN;
    }
    return ended || closing ? STREAM_LAST : STREAM_MORE;
}

http_reply *get_run_stream(http_request *request) {
    series_view view;
    bool ok = series_view_open(&view, request, SERIES_SAMPLES);
    int64_t first = request_query(request, "from") != NULL ? view.range.first : view.range.end;
    series_reader_close(&view.reader);
    run_stream *stream = ok ? malloc(sizeof *stream) : NULL;
    if (stream == NULL) {
        if (ok) {
            fail_out_of_memory(&request->why);
        }
        return NULL;
    }
    *stream = (run_stream){.request = request, .next_row = first};
    return reply_stream(request, (stream_source){stream, next_events, free}, "text/event-stream");
}
