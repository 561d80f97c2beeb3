/* Learning from a stored run or an uploaded file. */
#include "http/routes.h"
#include "http/routes/asker.h"
#include "logs/lesson.h"
#include "logs/log_plan.h"
#include "store/run_query.h"

#include <stdlib.h>
#include <string.h>

enum {
    MAX_JSON_BYTES = 1 << 20
};

typedef struct {
    cJSON *json;
    failure *why;
    bool failed;
} query_reader;

static enum MHD_Result add_parameter(void *context, enum MHD_ValueKind kind, const char *name,
                                     const char *text) {
    (void)kind;
    query_reader *reader = context;
    if (name[0] != '\0' && text != NULL && text[0] != '\0' &&
        !log_request_add_parameter(reader->json, name, text, &reader->why->error)) {
        reader->why->kind = FAILURE_MALFORMED;
        reader->failed = true;
    }
    return reader->failed ? MHD_NO : MHD_YES;
}

static bool body_is_json(const text_buffer *body) {
    return body->length > 0 && body->length <= MAX_JSON_BYTES &&
           body->data[strspn(body->data, "\xEF\xBB\xBF \t\r\n")] == '{';
}

static bool check_not_a_form(http_request *request) {
    const char *type = MHD_lookup_connection_value(request->connection, MHD_HEADER_KIND,
                                                   MHD_HTTP_HEADER_CONTENT_TYPE);
    return type == NULL || strncasecmp(type, "multipart/", 10) != 0 ||
           fail_as(&request->why, FAILURE_MALFORMED,
                   "The body is a form. Send the file itself: with curl, --data-binary @FILE.");
}

/* With a query, the body is the file. Without one it may instead hold the request, as JSON. */
static bool read_request(http_request *request, cJSON *query, log_request *asked) {
    query_reader reader = {.json = query, .why = &request->why};
    MHD_get_connection_values(request->connection, MHD_GET_ARGUMENT_KIND, add_parameter, &reader);
    if (reader.failed || !check_not_a_form(request)) {
        return false;
    }
    bool is_json = query->child == NULL && body_is_json(&request->body);
    const cJSON *json = is_json ? request_json(request, NULL) : query;
    return json != NULL &&
           log_request_read(asked, json, !is_json && request->body.length > 0, &request->why.error);
}

static bool learn(http_request *request, const log_request *asked, log_source *source) {
    server_app *app = request->app;
    failure *why = &request->why;
    sqlite3 *db = request_db(request);
    bool opened = db != NULL &&
                  (asked->run > 0 ? log_source_open_run(source, asked, db, app->store, why)
                                  : log_source_open_file(source, asked, request->body.data,
                                                         request->body.length, app->plants, why));
    run_plan *plan = opened ? log_plan(source, asked, db, why) : NULL;
    bool learned = plan != NULL &&
                   lesson_give(source, plan, app->store, request_asker(request), &request->id, why);
    plan_destroy(plan);
    return learned;
}

static http_reply *show_result(http_request *request, const log_notes *notes) {
    cJSON *run =
        run_query_one(request->app->store, request_db(request), request->id, &request->why);
    cJSON *warnings = run != NULL ? cJSON_AddArrayToObject(run, "warnings") : NULL;
    for (size_t i = 0; warnings != NULL && i < notes->count; i++) {
        cJSON_AddItemToArray(warnings, cJSON_CreateString(notes->texts[i].message));
    }
    return reply_as_created(request, reply_json(request, run), "runs");
}

http_reply *post_log(http_request *request) {
    cJSON *query = cJSON_CreateObject();
    log_request asked = {0};
    log_source source = {0};
    bool learned = (query != NULL ? read_request(request, query, &asked)
                                  : fail_out_of_memory(&request->why)) &&
                   learn(request, &asked, &source);
    http_reply *reply = learned ? show_result(request, &source.notes) : NULL;
    log_source_close(&source);
    cJSON_Delete(query);
    return reply;
}
