/* One request from its headers to its answer: admission, the body, and the handler. */
#ifndef SERVER_HTTP_EXCHANGE_H
#define SERVER_HTTP_EXCHANGE_H

#include "http/access.h"
#include "http/request.h"

typedef struct exchange exchange;

/* `target` is the path and query as they were sent. */
exchange *exchange_create(server_app *app, const char *target);
void exchange_destroy(exchange *self);

/* libmicrohttpd's calls for the request: the first has the headers, any others with `*size` above 0
 * have pieces of the body, and the last asks for the answer. */
enum MHD_Result exchange_advance(exchange *self, const access_rules *rules,
                                 struct MHD_Connection *connection, const char *method,
                                 const char *data, size_t *size);

#endif
