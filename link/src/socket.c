#include "socket.h"

#include "message.h"

#include <errno.h>
#include <math.h>
#include <poll.h>
#include <pthread.h>
#include <string.h>

/* libzmq sets libpgm up with the first context and tears it down with the last, and the two race
 * when links open and close on several threads. So one context never ends. Without a socket it has
 * no thread. */
static void *volatile lasting_context;

static void make_lasting_context(void) {
    lasting_context = zmq_ctx_new();
}

bool iadp_socket_init(iadp_socket *socket, iadp_error *error) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, make_lasting_context);
    *socket = (iadp_socket){.context = zmq_ctx_new()};
    zmq_msg_init(&socket->frame);
    if (socket->context == NULL) {
        return iadp_fail(error, "ZeroMQ cannot start: %s", zmq_strerror(errno));
    }
    /* The default of 1023 sizes a table that is never used. */
    zmq_ctx_set(socket->context, ZMQ_MAX_SOCKETS, 64);
    return true;
}

void iadp_socket_finish(iadp_socket *socket, int linger_ms) {
    zmq_msg_close(&socket->frame);
    if (socket->handle != NULL) {
        iadp_socket_set(socket, ZMQ_LINGER, linger_ms);
        zmq_close(socket->handle);
    }
    while (socket->context != NULL && zmq_ctx_term(socket->context) != 0 && errno == EINTR) {
    }
}

bool iadp_socket_renew(iadp_socket *socket, int type, const char *endpoint, iadp_error *error) {
    void *handle = zmq_socket(socket->context, type);
    if (handle == NULL) {
        return iadp_fail(error, "cannot open a socket: %s", zmq_strerror(errno));
    }
    if (socket->handle != NULL) {
        zmq_close(socket->handle);
    }
    socket->handle = handle;
    socket->timeout_ms = -1;
    int64_t limit = IADP_MESSAGE_LIMIT;
    zmq_setsockopt(handle, ZMQ_MAXMSGSIZE, &limit, sizeof limit);
    iadp_socket_set(socket, ZMQ_LINGER, 0);
    iadp_socket_set(socket, ZMQ_IPV6, strchr(endpoint, '[') != NULL);
    return true;
}

void iadp_socket_set(iadp_socket *socket, int option, int value) {
    zmq_setsockopt(socket->handle, option, &value, sizeof value);
}

bool iadp_socket_send(iadp_socket *socket, const void *bytes, size_t length, int flags) {
    while (zmq_send(socket->handle, bytes, length, flags | ZMQ_DONTWAIT) < 0) {
        if (errno != EINTR) {
            return false;
        }
    }
    return true;
}

/* A timeout on the socket costs fewer system calls than zmq_poll and then a receive. */
bool iadp_socket_receive(iadp_socket *socket, int timeout_ms) {
    if (timeout_ms > 0 && timeout_ms != socket->timeout_ms) {
        iadp_socket_set(socket, ZMQ_RCVTIMEO, timeout_ms);
        socket->timeout_ms = timeout_ms;
    }
    return zmq_msg_recv(&socket->frame, socket->handle, timeout_ms > 0 ? 0 : ZMQ_DONTWAIT) >= 0;
}

bool iadp_socket_receive_until(iadp_socket *socket, double deadline) {
    struct pollfd watched = {.events = POLLIN};
    size_t size = sizeof watched.fd;
    zmq_getsockopt(socket->handle, ZMQ_FD, &watched.fd, &size);
    /* The descriptor signals only changes, so it may be waited on only after an empty receive. */
    while (!iadp_socket_receive(socket, 0)) {
        double remaining = deadline - iadp_now();
        struct timespec timeout = iadp_timespec(remaining);
        if (errno != EAGAIN || remaining <= 0 || ppoll(&watched, 1, &timeout, NULL) <= 0) {
            return false;
        }
    }
    return true;
}

bool iadp_socket_discard_rest(iadp_socket *socket) {
    bool any = zmq_msg_more(&socket->frame);
    while (zmq_msg_more(&socket->frame) && (iadp_socket_receive(socket, 0) || errno == EINTR)) {
    }
    return any;
}

int iadp_milliseconds(double seconds, int most) {
    return (int)fmin(fmax(ceil(1e3 * seconds), 0), most);
}

struct timespec iadp_timespec(double seconds) {
    double bounded = fmin(fmax(seconds, 0), INT32_MAX);
    double whole = floor(bounded);
    return (struct timespec){(time_t)whole, (long)((bounded - whole) * 999999999)};
}
