/* The client of a request whose handler works for long. */
#ifndef SERVER_HTTP_ROUTES_ASKER_H
#define SERVER_HTTP_ROUTES_ASKER_H

#include "http/request.h"
#include "replay/interest.h"

static inline bool request_is_abandoned(void *context) {
    const http_request *request = context;
    return atomic_load(&request->app->closing) || client_has_left(request->client);
}

static inline interest request_asker(http_request *request) {
    return (interest){request_is_abandoned, request};
}

#endif
