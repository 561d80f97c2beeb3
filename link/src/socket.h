/* A ZeroMQ socket with a context of its own, as both ends use it. */
#ifndef IADP_LINK_SOCKET_H
#define IADP_LINK_SOCKET_H

#include "iadp/json.h"

#include <time.h>
#include <zmq.h>

typedef struct {
    void *context;
    void *handle;
    int timeout_ms;  /* as last set on the handle */
    zmq_msg_t frame; /* the last one received */
} iadp_socket;

/* Whatever the result, the socket must later be finished. */
bool iadp_socket_init(iadp_socket *socket, iadp_error *error);
void iadp_socket_finish(iadp_socket *socket, int linger_ms);

/* Makes a new handle for `endpoint`, and discards any earlier one with all that it had queued. */
bool iadp_socket_renew(iadp_socket *socket, int type, const char *endpoint, iadp_error *error);
void iadp_socket_set(iadp_socket *socket, int option, int value);

/* Never blocks. */
bool iadp_socket_send(iadp_socket *socket, const void *bytes, size_t length, int flags);

/* Both return false once the time is up or a signal has come. The second keeps time to well under
 * a millisecond, at the price of more system calls. */
bool iadp_socket_receive(iadp_socket *socket, int timeout_ms);
bool iadp_socket_receive_until(iadp_socket *socket, double deadline);

/* Discards the frames that follow the last one in its message, and says if there were any. */
bool iadp_socket_discard_rest(iadp_socket *socket);

/* Seconds as milliseconds, rounded up, from 0 to `most`. */
int iadp_milliseconds(double seconds, int most);
struct timespec iadp_timespec(double seconds);

#endif
