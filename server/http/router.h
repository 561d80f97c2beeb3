/* Finds the route for a request, and reads the values in its path. */
#ifndef SERVER_HTTP_ROUTER_H
#define SERVER_HTTP_ROUTER_H

#include "http/routes.h"

/* `path` is as it was sent, not yet decoded. Also refuses query parameters that the route lacks. */
bool router_resolve(http_request *request, const char *method, const char *path);

/* Writes the methods that `path` takes, for an Allow header. */
void router_allowed_methods(const char *path, char *list, size_t capacity);

#endif
