#include "device/listener.h"

#include "scheduling.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

/* The frames of a request to authenticate (ZeroMQ RFC 27) that matter here. */
enum {
    ZAP_REQUEST_ID = 1,
    ZAP_CLIENT_KEY = 6,
    ZAP_FRAMES = 7
};

static bool is_allowed(const iadp_key_list *allowed, const uint8_t *key) {
    char text[IADP_KEY_LENGTH + 1];
    zmq_z85_encode(text, key, IADP_KEY_BYTES);
    for (size_t i = 0; i < allowed->count; i++) {
        if (strcmp(allowed->keys[i], text) == 0) {
            return true;
        }
    }
    return false;
}

static bool answer_zap(iadp_listener *listener) {
    uint8_t frames[ZAP_FRAMES + 1][IADP_KEY_BYTES];
    int lengths[ZAP_FRAMES + 1] = {0};
    int more = 1;
    for (int i = 0; more; i += i < ZAP_FRAMES) {
        size_t size = sizeof more;
        lengths[i] = zmq_recv(listener->zap, frames[i], sizeof frames[i], 0);
        if (lengths[i] < 0 || zmq_getsockopt(listener->zap, ZMQ_RCVMORE, &more, &size) != 0) {
            return false;
        }
    }
    bool admitted = lengths[ZAP_CLIENT_KEY] == IADP_KEY_BYTES &&
                    is_allowed(&listener->allowed, frames[ZAP_CLIENT_KEY]);
    int id_length = lengths[ZAP_REQUEST_ID] <= IADP_KEY_BYTES ? lengths[ZAP_REQUEST_ID] : 0;
    zmq_send(listener->zap, "1.0", 3, ZMQ_SNDMORE);
    zmq_send(listener->zap, frames[ZAP_REQUEST_ID], (size_t)id_length, ZMQ_SNDMORE);
    zmq_send(listener->zap, admitted ? "200" : "400", 3, ZMQ_SNDMORE);
    zmq_send(listener->zap, "", 0, ZMQ_SNDMORE);
    zmq_send(listener->zap, "", 0, ZMQ_SNDMORE);
    zmq_send(listener->zap, "", 0, 0);
    return true;
}

/* Runs until the context ends. Without a handler, libzmq would admit every key. */
static void *keep_door(void *argument) {
    iadp_listener *listener = argument;
    while (answer_zap(listener) || errno != ETERM) {
    }
    zmq_close(listener->zap);
    return NULL;
}

static bool start_doorkeeper(iadp_listener *listener, iadp_error *error) {
    void *zap = zmq_socket(listener->socket.context, ZMQ_REP);
    if (zap == NULL) {
        return iadp_fail(error, "cannot open a socket: %s", zmq_strerror(errno));
    }
    int linger = 0;
    zmq_setsockopt(zap, ZMQ_LINGER, &linger, sizeof linger);
    listener->zap = zap;
    if ((zmq_bind(zap, "inproc://zeromq.zap.01") == 0 ||
         iadp_fail(error, "cannot check keys: %s", zmq_strerror(errno))) &&
        iadp_start_quiet_thread(&listener->doorkeeper, keep_door, listener, error)) {
        return true;
    }
    listener->zap = NULL;
    zmq_close(zap);
    return false;
}

static bool secure(iadp_listener *listener, const iadp_device_options *options, iadp_error *error) {
    for (size_t i = 0; i < IADP_MAX_ALLOWED_KEYS && options->allowed[i] != NULL; i++) {
        if (!iadp_keys_add_public(&listener->allowed, options->allowed[i], error)) {
            return false;
        }
    }
    if (options->key_file == NULL || listener->allowed.count == 0) {
        return (options->key_file == NULL && listener->allowed.count == 0) ||
               iadp_fail(error, "CURVE needs both --key, this plant's secret key, and --allow, the "
                                "public key of each controller");
    }
    char secret[IADP_KEY_LENGTH + 1];
    if (!iadp_key_read_secret(options->key_file, secret, error)) {
        return false;
    }
    iadp_socket_set(&listener->socket, ZMQ_CURVE_SERVER, 1);
    int result =
        zmq_setsockopt(listener->socket.handle, ZMQ_CURVE_SECRETKEY, secret, IADP_KEY_LENGTH);
    explicit_bzero(secret, sizeof secret);
    return (result == 0 || iadp_fail(error, "this libzmq cannot use CURVE")) &&
           start_doorkeeper(listener, error);
}

/* libzmq deletes whatever is at an ipc path: another plant's live socket, or any file. */
static bool check_path_is_free(const char *path, iadp_error *error) {
    struct stat status;
    if (lstat(path, &status) != 0) {
        return true;
    }
    if (!S_ISSOCK(status.st_mode)) {
        return iadp_fail(error, "%s exists and is not a socket; choose another path", path);
    }
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    snprintf(address.sun_path, sizeof address.sun_path, "%s", path);
    int probe = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (probe < 0) {
        return iadp_fail(error, "cannot open a socket: %s", strerror(errno));
    }
    bool abandoned =
        connect(probe, (struct sockaddr *)&address, sizeof address) != 0 && errno == ECONNREFUSED;
    close(probe);
    return abandoned || iadp_fail(error,
                                  "ipc://%s is already in use; stop the program that serves it, "
                                  "or choose another path",
                                  path);
}

/* Beyond what can be connected to, a tcp address to bind may have * as its host or port. */
static bool check_bindable(const char *endpoint, iadp_error *error) {
    bool tcp = strncmp(endpoint, "tcp://", 6) == 0;
    const char *port = strrchr(endpoint, ':');
    if (tcp && (strcmp(port, ":*") == 0 || strcmp(port, ":0") == 0)) {
        return true;
    }
    char plain[320];
    snprintf(plain, sizeof plain, "%s", endpoint);
    if (tcp && plain[6] == '*') {
        plain[6] = '0';
    }
    return iadp_endpoint_check(plain, error) && (tcp || check_path_is_free(endpoint + 6, error));
}

bool iadp_listener_open(iadp_listener *listener, const iadp_device_options *options,
                        iadp_error *error) {
    iadp_socket *socket = &listener->socket;
    if (!iadp_socket_init(socket, error)) {
        return false;
    }
    if (options->bind == NULL) {
        return iadp_fail(error, "--bind is missing; give an endpoint such as tcp://127.0.0.1:5555");
    }
    if (!check_bindable(options->bind, error) ||
        !iadp_socket_renew(socket, ZMQ_ROUTER, options->bind, error) ||
        !secure(listener, options, error)) {
        return false;
    }
    if (zmq_bind(socket->handle, options->bind) != 0) {
        return iadp_fail(error, "cannot bind %s: %s%s", options->bind, zmq_strerror(errno),
                         errno == EADDRINUSE ? "; stop the program that is there, or choose another"
                         : errno == ENODEV   ? "; give this machine's address, such as 127.0.0.1"
                                             : "");
    }
    size_t size = sizeof listener->endpoint;
    zmq_getsockopt(socket->handle, ZMQ_LAST_ENDPOINT, listener->endpoint, &size);
    return true;
}

void iadp_listener_close(iadp_listener *listener) {
    if (strncmp(listener->endpoint, "ipc://", 6) == 0 && listener->endpoint[6] != '@') {
        unlink(listener->endpoint + 6);
    }
    iadp_socket_finish(&listener->socket, 200); /* for the last fault or `stopped` to leave */
    if (listener->zap != NULL) {
        pthread_join(listener->doorkeeper, NULL);
    }
}

bool iadp_listener_is_exposed(const iadp_listener *listener) {
    const char *endpoint = listener->endpoint;
    return listener->zap == NULL && strncmp(endpoint, "tcp://", 6) == 0 &&
           strncmp(endpoint + 6, "127.", 4) != 0 && strncmp(endpoint + 6, "[::1]", 5) != 0;
}

bool iadp_listener_receive(iadp_listener *listener, double deadline, bool punctual,
                           iadp_peer *peer) {
    iadp_socket *socket = &listener->socket;
    if (!(punctual ? iadp_socket_receive_until(socket, deadline)
                   : iadp_socket_receive(socket, iadp_milliseconds(deadline - iadp_now(), 1000)))) {
        return false;
    }
    size_t length = zmq_msg_size(&socket->frame);
    peer->length = length < sizeof peer->bytes ? length : sizeof peer->bytes;
    memcpy(peer->bytes, zmq_msg_data(&socket->frame), peer->length);
    while (!iadp_socket_receive(socket, 0)) {
        if (errno != EINTR) {
            return false;
        }
    }
    return !iadp_socket_discard_rest(socket);
}

void iadp_listener_send(iadp_listener *listener, const iadp_peer *peer, const char *text,
                        size_t length) {
    if (iadp_socket_send(&listener->socket, peer->bytes, peer->length, ZMQ_SNDMORE)) {
        iadp_socket_send(&listener->socket, text, length, 0);
    }
}

void iadp_listener_send_json(iadp_listener *listener, const iadp_peer *peer, cJSON *message) {
    char *text = iadp_json_print(message);
    if (text != NULL) {
        iadp_listener_send(listener, peer, text, strlen(text));
    }
    free(text);
    cJSON_Delete(message);
}
