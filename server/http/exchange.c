#include "http/exchange.h"

#include "common/priority.h"
#include "http/router.h"

#include <stdlib.h>
#include <string.h>

enum {
    MIB = 1 << 20,
    MAX_JSON_BYTES = MIB,
    MAX_FILE_BYTES = 32 * MIB,
    LARGE_BODY_BYTES = 64 << 10,
    /* A refused body up to this size is read and thrown away. Many clients send all of it before
     * they read, and would otherwise see a broken connection instead of the reason. */
    MAX_DISCARDED_BYTES = 128 * MIB
};

struct exchange {
    http_request request;
    bool has_begun, refused;
    uint64_t received;
    char path[];
};

exchange *exchange_create(server_app *app, const char *target) {
    size_t length = strcspn(target, "?");
    exchange *self = calloc(1, sizeof *self + length + 1);
    if (self != NULL) {
        self->request = (http_request){.app = app, .status = MHD_HTTP_OK};
        memcpy(self->path, target, length);
    }
    return self;
}

void exchange_destroy(exchange *self) {
    if (self != NULL) {
        if (self->request.client != NULL) {
            client_end_request(self->request.client);
        }
        request_free(&self->request);
        free(self);
    }
}

static const char *header(const http_request *request, const char *name) {
    return MHD_lookup_connection_value(request->connection, MHD_HEADER_KIND, name);
}

static bool admit(exchange *self, const access_rules *rules, const char *method) {
    http_request *request = &self->request;
    const char *host = header(request, MHD_HTTP_HEADER_HOST);
    return access_check_host(rules, host, &request->why) &&
           access_check_origin(header(request, MHD_HTTP_HEADER_ORIGIN), host, &request->why) &&
           router_resolve(request, method, self->path) &&
           ((request->route->flags & ROUTE_OPEN) ||
            access_check_token(rules, header(request, MHD_HTTP_HEADER_AUTHORIZATION),
                               &request->why));
}

static bool takes_body(const http_request *request) {
    return request->route->flags & (ROUTE_JSON | ROUTE_FILE);
}

static bool check_body_size(http_request *request, uint64_t size) {
    uint64_t limit = request->route->flags & ROUTE_FILE ? MAX_FILE_BYTES : MAX_JSON_BYTES;
    if (size > limit) {
        return fail_as(&request->why, FAILURE_TOO_LARGE,
                       "The body is too large: this route takes at most %d MiB.",
                       (int)(limit / MIB));
    }
    return size <= LARGE_BODY_BYTES ||
           client_take_permit(request->client, PERMIT_LARGE_BODY, &request->why);
}

static void take_body(exchange *self, const char *data, size_t size) {
    http_request *request = &self->request;
    self->received += size;
    if (!self->refused && takes_body(request)) {
        text_append(&request->body, data, size);
        self->refused = !check_body_size(request, self->received) ||
                        (request->body.failed && !fail_out_of_memory(&request->why));
    }
}

static void add_common_headers(http_reply *reply) {
    static const char *const headers[][2] = {
        {"Cache-Control", "no-store"},
        {"X-Content-Type-Options", "nosniff"},
        {"Referrer-Policy", "no-referrer"},
        {"Content-Security-Policy", "default-src 'self'; img-src 'self' data: blob:; "
                                    "style-src 'self' 'unsafe-inline'; frame-ancestors 'none'"}};
    for (size_t i = 0; i < sizeof headers / sizeof headers[0]; i++) {
        MHD_add_response_header(reply, headers[i][0], headers[i][1]);
    }
}

static http_reply *explain_failure(exchange *self) {
    failure_kind kind = self->request.why.kind;
    http_reply *reply = reply_problem(&self->request);
    if (reply != NULL && kind == FAILURE_UNAUTHORISED) {
        MHD_add_response_header(reply, MHD_HTTP_HEADER_WWW_AUTHENTICATE, "Bearer");
    } else if (reply != NULL && kind == FAILURE_WRONG_METHOD) {
        char allowed[64];
        router_allowed_methods(self->path, allowed, sizeof allowed);
        MHD_add_response_header(reply, MHD_HTTP_HEADER_ALLOW, allowed);
    } else if (reply != NULL && (kind == FAILURE_UNAVAILABLE || kind == FAILURE_TOO_MANY)) {
        MHD_add_response_header(reply, MHD_HTTP_HEADER_RETRY_AFTER, "1");
    }
    return reply;
}

static http_reply *call_handler(http_request *request) {
    unsigned flags = request->route->flags;
    if ((flags & ROUTE_SLOW) && !client_take_permit(request->client, PERMIT_SLOW, &request->why)) {
        return NULL;
    }
    if (flags & ROUTE_BULK) {
        priority_lower(0);
    }
    client_set_served(request->client, true);
    http_reply *reply = request->route->handler(request);
    client_set_served(request->client, false);
    return reply;
}

static enum MHD_Result answer(exchange *self) {
    http_request *request = &self->request;
    http_reply *reply = self->refused ? NULL : call_handler(request);
    reply = reply != NULL ? reply : explain_failure(self);
    if (reply == NULL) {
        return MHD_NO;
    }
    add_common_headers(reply);
    /* A thread cannot get its priority back, so it must not carry a later emergency stop. */
    if (request->route != NULL && (request->route->flags & ROUTE_BULK)) {
        MHD_add_response_header(reply, MHD_HTTP_HEADER_CONNECTION, "close");
    }
    enum MHD_Result result = MHD_queue_response(request->connection, request->status, reply);
    MHD_destroy_response(reply);
    return result;
}

static enum MHD_Result begin(exchange *self, const access_rules *rules, const char *method) {
    http_request *request = &self->request;
    const char *length = header(request, MHD_HTTP_HEADER_CONTENT_LENGTH);
    uint64_t announced = length != NULL ? strtoull(length, NULL, 10) : 0;
    self->has_begun = true;
    self->refused = !admit(self, rules, method) ||
                    (takes_body(request) && !check_body_size(request, announced));
    /* Answering now would close the connection, so that is only for a body that need not come. */
    bool spare_the_body =
        header(request, MHD_HTTP_HEADER_EXPECT) != NULL || announced > MAX_DISCARDED_BYTES;
    return self->refused && spare_the_body ? answer(self) : MHD_YES;
}

enum MHD_Result exchange_advance(exchange *self, const access_rules *rules,
                                 struct MHD_Connection *connection, const char *method,
                                 const char *data, size_t *size) {
    if (!self->has_begun) {
        self->request.connection = connection;
        self->request.client =
            MHD_get_connection_info(connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
        return self->request.client != NULL ? begin(self, rules, method) : MHD_NO;
    }
    if (*size == 0) {
        return answer(self);
    }
    take_body(self, data, *size);
    *size = 0;
    return self->received <= MAX_DISCARDED_BYTES ? MHD_YES : MHD_NO;
}
