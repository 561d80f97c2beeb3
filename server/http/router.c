#include "http/router.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool is_placeholder(const char *pattern, const char *name) {
    return strncmp(pattern, name, strlen(name)) == 0;
}

static bool read_id(const char *segment, size_t length, int64_t *id) {
    *id = strtoll(segment, NULL, 10);
    return length > 0 && length <= 15 && strspn(segment, "0123456789") == length;
}

/* Decoded only now that the path is split, so that %2F stays inside its segment. */
static bool read_name(const char *segment, size_t length, char name[IADP_NAME_CAPACITY]) {
    char text[3 * IADP_NAME_CAPACITY];
    snprintf(text, sizeof text, "%.*s", (int)length, segment);
    size_t decoded = MHD_http_unescape(text);
    snprintf(name, IADP_NAME_CAPACITY, "%s", text);
    return length < sizeof text && decoded == strlen(name);
}

static bool matches(const char *pattern, const char *path, http_request *request) {
    while (*pattern == '/' && *path == '/') {
        size_t pattern_length = strcspn(++pattern, "/");
        size_t length = strcspn(++path, "/");
        bool same = is_placeholder(pattern, "{id}") ? read_id(path, length, &request->id)
                    : is_placeholder(pattern, "{name}")
                        ? read_name(path, length, request->name)
                        : length == pattern_length && memcmp(pattern, path, length) == 0;
        if (!same) {
            return false;
        }
        pattern += pattern_length;
        path += length;
    }
    return *pattern == '\0' && *path == '\0';
}

static bool has_word(const char *words, const char *word) {
    while (words != NULL && *words != '\0') {
        size_t length = strcspn(words, " ");
        if (length == strlen(word) && memcmp(words, word, length) == 0) {
            return true;
        }
        words += length + (words[length] == ' ');
    }
    return false;
}

static enum MHD_Result check_parameter(void *context, enum MHD_ValueKind kind, const char *name,
                                       const char *value) {
    (void)kind;
    (void)value;
    http_request *request = context;
    const char *known = request->route->query;
    if (name[0] == '\0' || has_word(known, name)) {
        return MHD_YES;
    }
    request->why.kind = FAILURE_MALFORMED;
    iadp_fail_field(&request->why.error, name,
                    "is not a query parameter here. This route takes: %s.",
                    known != NULL ? known : "none");
    return MHD_NO;
}

/* A browser may add anything to a page's address, and nothing may hold up an emergency stop. */
static bool check_query(http_request *request) {
    if (request->route->handler != get_dashboard && request->route->handler != post_estop) {
        MHD_get_connection_values(request->connection, MHD_GET_ARGUMENT_KIND, check_parameter,
                                  request);
    }
    return request->why.error.message[0] == '\0';
}

bool router_resolve(http_request *request, const char *method, const char *path) {
    const char *wanted = strcmp(method, "HEAD") == 0 ? "GET" : method;
    for (const route *each = routes; each->method != NULL; each++) {
        if (strcmp(each->method, wanted) == 0 && matches(each->path, path, request)) {
            request->route = each;
            return check_query(request);
        }
    }
    char allowed[64];
    router_allowed_methods(path, allowed, sizeof allowed);
    return allowed[0] != '\0'
               ? fail_as(&request->why, FAILURE_WRONG_METHOD, "This path takes only %s.", allowed)
               : fail_as(&request->why, FAILURE_NOT_FOUND,
                         "There is no such route. GET /api/v1/openapi.json describes the API.");
}

void router_allowed_methods(const char *path, char *list, size_t capacity) {
    http_request scratch;
    list[0] = '\0';
    for (const route *each = routes; each->method != NULL; each++) {
        size_t used = strlen(list);
        if (matches(each->path, path, &scratch)) {
            snprintf(list + used, capacity - used, "%s%s", used > 0 ? ", " : "", each->method);
        }
    }
}
