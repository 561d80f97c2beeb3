#include "http/request.h"

#include "store/run_query.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    DEFAULT_PAGE = 50,
    MAX_PAGE = 1000
};

/* How often a wait checks on its client, in s. */
static const double WAIT_SLICE = 0.25;

void request_free(http_request *request) {
    text_free(&request->body);
    cJSON_Delete(request->json);
    sqlite3_close_v2(request->db);
}

const cJSON *request_json(http_request *request, const char *const *known) {
    failure *why = &request->why;
    if (request->body.length == 0) {
        fail_as(why, FAILURE_MALFORMED, "The body is empty. Send a JSON object.");
        return NULL;
    }
    request->json = iadp_json_parse(request->body.data, request->body.length, &why->error);
    if (request->json == NULL) {
        fail_as(why, FAILURE_MALFORMED, "The body cannot be read as JSON: %s", why->error.message);
        return NULL;
    }
    if (!cJSON_IsObject(request->json)) {
        fail_as(why, FAILURE_MALFORMED, "The body must be a JSON object.");
        return NULL;
    }
    return known == NULL || iadp_json_only_members(request->json, known, &why->error)
               ? request->json
               : NULL;
}

const char *request_string(http_request *request, const cJSON *object, const char *name) {
    const char *text = cJSON_GetStringValue(iadp_json_member(object, name));
    if (text == NULL) {
        iadp_fail_field(&request->why.error, name, "must be given, as a string.");
    }
    return text;
}

sqlite3 *request_db(http_request *request) {
    if (request->db == NULL) {
        request->db = store_open_reader(request->app->store, &request->why);
    }
    return request->db;
}

sqlite3 *request_db_with_run(http_request *request, bool *ended) {
    bool unused = false;
    sqlite3 *db = request_db(request);
    return db != NULL && run_query_has_ended(request->app->store, db, request->id,
                                             ended != NULL ? ended : &unused, &request->why)
               ? db
               : NULL;
}

const char *request_query(const http_request *request, const char *name) {
    const char *text =
        MHD_lookup_connection_value(request->connection, MHD_GET_ARGUMENT_KIND, name);
    return text != NULL && text[0] != '\0' ? text : NULL;
}

static bool fail_query(http_request *request, const char *name, const char *wanted) {
    request->why.kind = FAILURE_MALFORMED;
    return iadp_fail_field(&request->why.error, name, "in the query must be %s.", wanted);
}

bool request_query_number(http_request *request, const char *name, double *value) {
    const char *text = request_query(request, name);
    if (text == NULL) {
        return true;
    }
    char *end = NULL;
    *value = strtod(text, &end);
    return (*end == '\0' && isfinite(*value)) || fail_query(request, name, "a finite number");
}

bool request_query_integer(http_request *request, const char *name, int64_t min, int64_t max,
                           int64_t *value) {
    double number = NAN;
    if (request_query(request, name) == NULL) {
        return true;
    }
    if (request_query_number(request, name, &number) && number == floor(number) &&
        number >= (double)min && number <= (double)max) {
        *value = (int64_t)number;
        return true;
    }
    iadp_error wanted;
    iadp_fail(&wanted, "a whole number from %lld to %lld", (long long)min, (long long)max);
    return fail_query(request, name, wanted.message);
}

bool request_query_choice(http_request *request, const char *name, const char *const *choices,
                          const char **value) {
    const char *text = request_query(request, name);
    iadp_error wanted = {.message = "one of"};
    for (size_t i = 0; text != NULL && choices[i] != NULL; i++) {
        if (strcmp(text, choices[i]) == 0) {
            *value = choices[i];
            return true;
        }
        iadp_fail(&wanted, "%s%s %s", wanted.message, i > 0 ? "," : "", choices[i]);
    }
    return text == NULL || fail_query(request, name, wanted.message);
}

bool request_query_page(http_request *request, int64_t *limit, int64_t *offset) {
    *limit = DEFAULT_PAGE;
    *offset = 0;
    return request_query_integer(request, "limit", 1, MAX_PAGE, limit) &&
           request_query_integer(request, "offset", 0, INT32_MAX, offset);
}

bool request_wait(http_request *request, double seconds, request_condition is_done) {
    run_store *store = request->app->store;
    double deadline = iadp_now() + seconds;
    uint64_t revision = store_revision(store);
    bool done = false;
    while (is_done(request, &done)) {
        if (done || iadp_now() >= deadline || atomic_load(&request->app->closing) ||
            client_has_left(request->client)) {
            return true;
        }
        if (!client_take_permit(request->client, PERMIT_SLOW, &request->why)) {
            return false;
        }
        revision = store_await(store, revision, fmin(deadline, iadp_now() + WAIT_SLICE));
    }
    return false;
}

bool request_wait_as_asked(http_request *request, request_condition is_done) {
    double seconds = 0;
    return request_query_number(request, "wait", &seconds) &&
           (seconds >= 0 || fail_query(request, "wait", "0 or more seconds")) &&
           request_wait(request, seconds, is_done);
}
