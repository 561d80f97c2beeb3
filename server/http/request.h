/* One HTTP request, as a route's handler sees it. Whatever fails here fills `why`. */
#ifndef SERVER_HTTP_REQUEST_H
#define SERVER_HTTP_REQUEST_H

#include "common/text.h"
#include "http/app.h"
#include "http/connections.h"

#include <microhttpd.h>

typedef struct {
    server_app *app;
    struct MHD_Connection *connection;
    client *client;
    const struct route *route;
    int64_t id;                    /* the path's {id} */
    char name[IADP_NAME_CAPACITY]; /* the path's {name} */
    text_buffer body;
    failure why;
    unsigned status; /* of a successful answer; 200 unless the handler changes it */
    /* The rest is private. */
    cJSON *json;
    sqlite3 *db;
} http_request;

void request_free(http_request *request);

/* The body as a JSON object, whatever its Content-Type; NULL on failure. `known` lists the members
 * that it may have, or is NULL to leave that check to the caller. The request keeps ownership. */
const cJSON *request_json(http_request *request, const char *const *known);

/* A member that must be a string; NULL on failure. */
const char *request_string(http_request *request, const cJSON *object, const char *name);

/* A reader of the database, open until the answer has been sent; NULL on failure. */
sqlite3 *request_db(http_request *request);

/* The same, having checked that the path's run exists. `ended` may be NULL. */
sqlite3 *request_db_with_run(http_request *request, bool *ended);

/* Query parameters. One that is absent or empty gives NULL, or leaves `value` as it is. */
const char *request_query(const http_request *request, const char *name);
bool request_query_number(http_request *request, const char *name, double *value);
bool request_query_integer(http_request *request, const char *name, int64_t min, int64_t max,
                           int64_t *value);
bool request_query_choice(http_request *request, const char *name, const char *const *choices,
                          const char **value);

/* `limit` and `offset`, for a list. */
bool request_query_page(http_request *request, int64_t *limit, int64_t *offset);

/* Waits up to `seconds` for `is_done`, which is asked again whenever the database changes. It gives
 * up early, without failing, if the client leaves or the server closes. */
typedef bool (*request_condition)(http_request *request, bool *done);
bool request_wait(http_request *request, double seconds, request_condition is_done);

/* The same for as long as the query parameter `wait` says. */
bool request_wait_as_asked(http_request *request, request_condition is_done);

#endif
