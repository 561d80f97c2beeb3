/* Every sample of a run as CSV, streamed a page at a time. */
#include "common/csv_text.h"
#include "common/priority.h"
#include "http/routes.h"
#include "http/routes/series_view.h"
#include "store/run_query.h"

#include <stdlib.h>

enum {
    PAGE_BYTES = 32768
};

typedef struct {
    series_view view;
    text_buffer header;
} csv_export;

static void add_names(text_buffer *header, const cJSON *list) {
    const cJSON *each = NULL;
    cJSON_ArrayForEach(each, list) {
        const char *name = cJSON_GetStringValue(iadp_json_member(each, "name"));
        text_append(header, ",", header->length > 0);
        csv_add_text(header, name != NULL ? name : "");
    }
}

/* A run with no sample has no columns yet, but its plant's names are known. */
static void write_header(csv_export *export, http_request *request) {
    if (export->view.reader.columns != NULL) {
        add_names(&export->header, export->view.reader.columns);
    } else {
        cJSON *plant =
            run_query_json(request_db(request), request->id, "description", &request->why);
        text_add(&export->header, "t");
        add_names(&export->header, iadp_json_member(plant, "states"));
        add_names(&export->header, iadp_json_member(plant, "inputs"));
        cJSON_Delete(plant);
    }
    text_add(&export->header, "\n");
}

static stream_step next_page(void *state, text_buffer *text) {
    csv_export *export = state;
    row_range *range = &export->view.range;
    priority_review(0);
    if (export->header.length > 0) {
        text_add(text, export->header.data);
        text_free(&export->header);
    }
    for (; range->first < range->end && text->length < PAGE_BYTES; range->first++) {
        failure why;
        const double *row = series_reader_row(&export->view.reader, 0, range->first, &why);
        if (row == NULL || text->failed) {
            return STREAM_BROKEN;
        }
        for (size_t column = 0; column < export->view.reader.width; column++) {
            text_add_number(text, row[column], "NaN");
            text_append(text, column + 1 < export->view.reader.width ? "," : "\n", 1);
        }
    }
    return range->first < range->end ? STREAM_MORE : STREAM_LAST;
}

static void release(void *state) {
    csv_export *export = state;
    series_reader_close(&export->view.reader);
    text_free(&export->header);
    free(export);
}

http_reply *get_run_samples_csv(http_request *request) {
    csv_export *export = calloc(1, sizeof *export);
    if (export == NULL) {
        fail_out_of_memory(&request->why);
        return NULL;
    }
    if (!series_view_open(&export->view, request, SERIES_SAMPLES)) {
        release(export);
        return NULL;
    }
    write_header(export, request);
    http_reply *reply = reply_stream(request, (stream_source){export, next_page, release},
                                     "text/csv; charset=utf-8");
    return reply_as_file(reply, "run", request->id, "csv");
}
