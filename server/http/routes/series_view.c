#include "http/routes/series_view.h"

#include <math.h>
#include <stdlib.h>

bool series_view_open(series_view *view, http_request *request, series_kind kind) {
    *view = (series_view){0};
    double from = -INFINITY;
    double to = INFINITY;
    if (!request_query_number(request, "from", &from) ||
        !request_query_number(request, "to", &to)) {
        return false;
    }
    if (to < from) {
        request->why.kind = FAILURE_MALFORMED;
        return iadp_fail_field(&request->why.error, "to", "must not be less than from.");
    }
    sqlite3 *db = request_db_with_run(request, NULL);
    return db != NULL && series_reader_open(&view->reader, db, request->id, kind, &request->why) &&
           series_reader_range(&view->reader, from, to, &view->range, &request->why);
}

static void add_column_names(text_buffer *text, const cJSON *columns) {
    cJSON *names = cJSON_CreateArray();
    const cJSON *time = columns != NULL ? columns->child : NULL;
    for (const cJSON *each = time != NULL ? time->next : NULL; each != NULL; each = each->next) {
        cJSON_AddItemReferenceToArray(names, iadp_json_member(each, "name"));
    }
    text_add_json(text, names);
    cJSON_Delete(names);
}

bool series_view_write_samples(series_view *view, size_t points, text_buffer *text, failure *why) {
    row_table table;
    bool ok = decimate_keeping_peaks(&view->reader, view->range, points, &table, why);
    if (ok) {
        int64_t count = view->range.end - view->range.first;
        text_add(text, "{\"t\":");
        text_add_array(text, table.values, table.rows, table.width);
        text_add(text, ",\"columns\":");
        add_column_names(text, view->reader.columns);
        text_add(text, ",\"values\":[");
        for (size_t column = 1; column < table.width; column++) {
            text_append(text, ",", column > 1);
            text_add_array(text, table.values + column, table.rows, table.width);
        }
        text_format(text, "],\"samples\":%lld,\"decimated\":%s}", (long long)count,
                    count > (int64_t)points ? "true" : "false");
    }
    free(table.values);
    return ok;
}
