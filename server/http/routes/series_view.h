/* The part of a run's series that a request asks for with `from` and `to`. */
#ifndef SERVER_HTTP_ROUTES_SERIES_VIEW_H
#define SERVER_HTTP_ROUTES_SERIES_VIEW_H

#include "http/request.h"
#include "store/decimate.h"

typedef struct {
    series_reader reader;
    row_range range;
} series_view;

/* Close its reader whether or not this succeeds. */
bool series_view_open(series_view *view, http_request *request, series_kind kind);

/* Writes samples as the JSON that plots take, in at most `points` rows. */
bool series_view_write_samples(series_view *view, size_t points, text_buffer *text, failure *why);

#endif
