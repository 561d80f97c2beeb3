/* The socket that the server listens on. */
#ifndef SERVER_HTTP_LISTENER_H
#define SERVER_HTTP_LISTENER_H

#include "common/failure.h"

typedef struct {
    int socket;
    bool beyond_loopback;
    char host[256];      /* as it was given */
    char authority[300]; /* host and port to show in an address */
} listener;

/* `address` is HOST:PORT; port 0 picks a free one. Without `may_leave_loopback`, any other address
 * is refused before anything is bound. */
bool listener_open(listener *self, const char *address, bool may_leave_loopback, failure *why);

#endif
