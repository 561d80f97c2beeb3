/* Starting, steering, listing and removing runs. */
#include "http/routes.h"
#include "runs/spec.h"
#include "store/run_query.h"
#include "store/run_table.h"

/* How long a stop request waits for the run to be stored as ended, in s. */
static const double STOP_WAIT = 5.0;

static http_reply *show_run(http_request *request) {
    sqlite3 *db = request_db(request);
    return db == NULL ? NULL
                      : reply_json(request, run_query_one(request->app->store, db, request->id,
                                                          &request->why));
}

static bool run_has_ended(http_request *request, bool *ended) {
    return request_db_with_run(request, ended) != NULL;
}

http_reply *get_run(http_request *request) {
    return request_wait_as_asked(request, run_has_ended) ? show_run(request) : NULL;
}

http_reply *get_runs(http_request *request) {
    static const char *const orders[] = {"desc", "asc", NULL};
    static const char *const states[] = {"queued",  "running",     "finished", "stopped",
                                         "faulted", "interrupted", NULL};
    const char *order = orders[0];
    run_filter filter = {.search = request_query(request, "q"),
                         .plant = request_query(request, "plant"),
                         .controller = request_query(request, "controller"),
                         .sort = run_query_sorts[0]};
    if (!request_query_page(request, &filter.limit, &filter.offset) ||
        !request_query_integer(request, "sweep", 1, INT32_MAX, &filter.sweep) ||
        !request_query_choice(request, "state", states, &filter.state) ||
        !request_query_choice(request, "sort", run_query_sorts, &filter.sort) ||
        !request_query_choice(request, "order", orders, &order) || request_db(request) == NULL) {
        return NULL;
    }
    filter.ascending = order == orders[1];
    return reply_json(
        request, run_query_list(request->app->store, request_db(request), &filter, &request->why));
}

http_reply *post_run(http_request *request) {
    const cJSON *body = request_json(request, NULL);
    if (body == NULL || !manager_start(request->app->runs, body, &request->id, &request->why)) {
        return NULL;
    }
    return reply_as_created(request, show_run(request), "runs");
}

http_reply *post_run_preview(http_request *request) {
    const cJSON *body = request_json(request, NULL);
    run_plan *plan = body != NULL ? manager_preview(request->app->runs, body, &request->why) : NULL;
    if (plan == NULL) {
        return NULL;
    }
    cJSON *json = cJSON_CreateObject();
    cJSON_AddItemReferenceToObject(json, "spec", plan->spec);
    cJSON_AddItemToObject(json, "description", iadp_description_to_json(&plan->description));
    http_reply *reply = reply_json(request, json);
    plan_destroy(plan);
    return reply;
}

http_reply *patch_run(http_request *request) {
    static const char *const known[] = {"name", NULL};
    const cJSON *body = request_json(request, known);
    const cJSON *name = iadp_json_member(body, "name");
    return body != NULL && spec_check_name(name, &request->why) &&
                   run_table_rename(request->app->store, request->id, name->valuestring,
                                    &request->why)
               ? show_run(request)
               : NULL;
}

http_reply *delete_run(http_request *request) {
    return run_table_delete(request->app->store, request->id, &request->why)
               ? reply_no_content(request)
               : NULL;
}

http_reply *post_run_stop(http_request *request) {
    manager_stop(request->app->runs, request->id);
    scheduler_stop_run(request->app->sweeps, request->id);
    /* The stop is on its way, so it is no failure if there is no permit to wait for it. */
    request_wait(request, STOP_WAIT, run_has_ended);
    request->why = (failure){0};
    return show_run(request);
}

static http_reply *change_run(http_request *request, const char *member) {
    const char *const known[] = {member, NULL};
    const cJSON *body = request_json(request, known);
    const cJSON *value = iadp_json_member(body, member);
    if (body == NULL || request_db_with_run(request, NULL) == NULL) {
        return NULL;
    }
    if (value == NULL || cJSON_IsNull(value)) {
        iadp_fail_field(&request->why.error, member, "is required.");
        return NULL;
    }
    if (!manager_change(request->app->runs, request->id, body, &request->why)) {
        return NULL;
    }
    request->status = MHD_HTTP_ACCEPTED;
    return show_run(request);
}

http_reply *post_run_setpoint(http_request *request) {
    return change_run(request, "setpoint");
}

http_reply *post_run_learning(http_request *request) {
    return change_run(request, "learn");
}

http_reply *get_run_events(http_request *request) {
    sqlite3 *db = request_db_with_run(request, NULL);
    return db != NULL ? reply_json(request, run_query_events(db, request->id, &request->why))
                      : NULL;
}
