/* Only one program writes to a database, so a running server imports on behalf of iadp-worker. It
 * listens on a socket beside the database, which only its own user can use. */
#ifndef SERVER_SWEEPS_IMPORT_SOCKET_H
#define SERVER_SWEEPS_IMPORT_SOCKET_H

#include "store/store.h"

typedef struct import_socket import_socket;

/* A server can do without it, so a failure is only logged, and gives NULL. */
import_socket *import_socket_open(run_store *store, const char *database);
void import_socket_close(import_socket *self);

/* As import_shard, by the server that has `database` open. */
bool import_socket_ask(const char *database, const char *path, iadp_error *report, failure *why);

#endif
