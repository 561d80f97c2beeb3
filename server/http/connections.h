/* Keeps a connection free for the emergency stop. Requests that may take long need a permit, of
 * which there are few; and when connections run short, the one idle for longest is closed. */
#ifndef SERVER_HTTP_CONNECTIONS_H
#define SERVER_HTTP_CONNECTIONS_H

#include "common/failure.h"

enum {
    MAX_CONNECTIONS = 200,
    MAX_SLOW_REQUESTS = 64,
    MAX_LARGE_BODIES = 2
};

typedef enum {
    PERMIT_SLOW,
    PERMIT_LARGE_BODY,
    PERMIT_KINDS
} permit_kind;

typedef struct connection_pool connection_pool;
typedef struct client client;

connection_pool *pool_create(void);
void pool_destroy(connection_pool *pool);

/* The socket must stay open until the client is removed. */
client *pool_add(connection_pool *pool, int socket);
void pool_remove(client *gone);

/* A client that is being served is not idle. */
void client_set_served(client *self, bool served);

/* A permit is held until the request is over. Taking one that is held already succeeds. */
bool client_take_permit(client *self, permit_kind kind, failure *why);
void client_end_request(client *self);

/* Whether the other end has closed, which a request that is only waiting would never notice. */
bool client_has_left(const client *self);

#endif
