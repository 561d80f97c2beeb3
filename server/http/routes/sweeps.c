/* Starting, following, cancelling and removing sweeps. */
#include "http/routes.h"
#include "sweeps/summary.h"
#include "sweeps/sweep_query.h"
#include "sweeps/sweep_table.h"

/* How long a request to cancel waits for the sweep to be stored as ended, in s. */
static const double CANCEL_WAIT = 5.0;

static http_reply *show_sweep(http_request *request) {
    sqlite3 *db = request_db(request);
    return db != NULL ? reply_json(request, sweep_query_one(db, request->id, &request->why)) : NULL;
}

static bool sweep_has_ended(http_request *request, bool *ended) {
    sqlite3 *db = request_db(request);
    return db != NULL && sweep_query_has_ended(db, request->id, ended, &request->why);
}

http_reply *get_sweep(http_request *request) {
    return request_wait_as_asked(request, sweep_has_ended) ? show_sweep(request) : NULL;
}

http_reply *get_sweeps(http_request *request) {
    int64_t limit = 0;
    int64_t offset = 0;
    return request_query_page(request, &limit, &offset) && request_db(request) != NULL
               ? reply_json(request,
                            sweep_query_list(request_db(request), limit, offset, &request->why))
               : NULL;
}

http_reply *post_sweep(http_request *request) {
    const cJSON *body = request_json(request, NULL);
    if (body == NULL || request_db(request) == NULL) {
        return NULL;
    }
    sweep_draft draft = {.manager = request->app->runs, .source = request_db(request)};
    bool started = draft_check(&draft, body, &request->why) &&
                   scheduler_start(request->app->sweeps, &draft, &request->id, &request->why);
    draft_free(&draft);
    return started ? reply_as_created(request, show_sweep(request), "sweeps") : NULL;
}

http_reply *post_sweep_cancel(http_request *request) {
    scheduler_cancel(request->app->sweeps, request->id);
    /* The order is on its way, so it is no failure if there is no permit to wait for it. */
    request_wait(request, CANCEL_WAIT, sweep_has_ended);
    request->why = (failure){0};
    return show_sweep(request);
}

http_reply *delete_sweep(http_request *request) {
    return sweep_table_delete(request->app->store, request->id, &request->why)
               ? reply_no_content(request)
               : NULL;
}

static http_reply *show_summary(http_request *request, summary_format format, const char *type) {
    sqlite3 *db = request_db(request);
    text_buffer text = {0};
    if (db == NULL || !summary_write(db, request->id, format, &text, &request->why)) {
        text_free(&text);
        return NULL;
    }
    return reply_text(request, &text, type);
}

http_reply *get_sweep_summary(http_request *request) {
    return show_summary(request, SUMMARY_JSON, "application/json");
}

http_reply *get_sweep_summary_csv(http_request *request) {
    return reply_as_file(show_summary(request, SUMMARY_CSV, "text/csv; charset=utf-8"), "sweep",
                         request->id, "csv");
}
