/* A run's samples, weights, progress in learning and experience, as JSON. */
#include "http/routes.h"
#include "http/routes/series_view.h"

#include <stdlib.h>

enum {
    DEFAULT_POINTS = 2000,
    DEFAULT_SNAPSHOTS = 200,
    MAX_POINTS = 1000000,
    /* An answer is built in memory, so a wide series gets fewer rows than were asked for. */
    MAX_NUMBERS = 500000
};

typedef bool (*view_writer)(series_view *view, size_t points, text_buffer *text, failure *why);

static http_reply *show_series(http_request *request, series_kind kind, int64_t points,
                               view_writer write) {
    series_view view = {0};
    text_buffer text = {0};
    bool ok = request_query_integer(request, "points", 2, MAX_POINTS, &points) &&
              series_view_open(&view, request, kind);
    if (ok) {
        size_t most = MAX_NUMBERS / (view.reader.width + 1) + 2;
        ok = write(&view, (size_t)points < most ? (size_t)points : most, &text, &request->why);
    }
    series_reader_close(&view.reader);
    if (!ok) {
        text_free(&text);
    }
    return ok ? reply_text(request, &text, "application/json") : NULL;
}

/* Adds the first columns of the table as members with the given names. */
static void add_columns(text_buffer *text, const row_table *table, const char *const *names) {
    for (size_t column = 0; names[column] != NULL; column++) {
        text_format(text, "%s\"%s\":", column > 0 ? "," : "{", names[column]);
        text_add_array(text, table->values + (table->rows > 0 ? column : 0), table->rows,
                       table->width);
    }
}

static void add_stored_names(text_buffer *text, const char *member, const series_reader *reader) {
    text_format(text, ",\"%s\":", member);
    if (reader->columns != NULL) {
        text_add_json(text, reader->columns);
    } else {
        text_add(text, "[]");
    }
}

static bool write_weights(series_view *view, size_t points, text_buffer *text, failure *why) {
    row_table table;
    bool ok = decimate_evenly(&view->reader, view->range, points, &table, why);
    add_columns(text, &table, (const char *const[]){"t", NULL});
    add_stored_names(text, "basis", &view->reader);
    text_add(text, ",\"weights\":[");
    for (size_t row = 0; row < table.rows; row++) {
        text_append(text, ",", row > 0);
        text_add_array(text, table.values + row * table.width + 1, table.width - 1, 1);
    }
    text_add(text, "]}");
    free(table.values);
    return ok;
}

static bool write_learning(series_view *view, size_t points, text_buffer *text, failure *why) {
    static const char *const names[] = {"t", "rank", "sigma_min", "richness", "residual", NULL};
    row_table table;
    bool ok = decimate_evenly(&view->reader, view->range, points, &table, why);
    add_columns(text, &table, names);
    text_add(text, "}");
    free(table.values);
    return ok;
}

static void add_entries(text_buffer *text, const double *row, size_t row_width,
                        size_t entry_width) {
    const double *entry = row + SERIES_EXPERIENCE_HEADER;
    double in_use = row[SERIES_EXPERIENCE_HEADER - 1];
    text_add(text, "[");
    for (size_t i = 0; (double)i < in_use && entry + entry_width <= row + row_width; i++) {
        text_append(text, ",", i > 0);
        text_add_array(text, entry, entry_width, 1);
        entry += entry_width;
    }
    text_add(text, "]");
}

static bool write_experience(series_view *view, size_t points, text_buffer *text, failure *why) {
    row_table table;
    bool ok = decimate_evenly(&view->reader, view->range, points, &table, why);
    add_columns(text, &table, (const char *const[]){"t", "rank", "sigma_min", NULL});
    add_stored_names(text, "columns", &view->reader);
    text_add(text, ",\"entries\":[");
    size_t entry_width = (size_t)cJSON_GetArraySize(view->reader.columns);
    for (size_t row = 0; row < table.rows; row++) {
        text_append(text, ",", row > 0);
        add_entries(text, table.values + row * table.width, table.width, entry_width);
    }
    text_add(text, "]}");
    free(table.values);
    return ok;
}

http_reply *get_run_samples(http_request *request) {
    return show_series(request, SERIES_SAMPLES, DEFAULT_POINTS, series_view_write_samples);
}

http_reply *get_run_weights(http_request *request) {
    return show_series(request, SERIES_WEIGHTS, DEFAULT_POINTS, write_weights);
}

http_reply *get_run_learning(http_request *request) {
    return show_series(request, SERIES_LEARNING, DEFAULT_POINTS, write_learning);
}

http_reply *get_run_experience(http_request *request) {
    return show_series(request, SERIES_EXPERIENCE, DEFAULT_SNAPSHOTS, write_experience);
}
