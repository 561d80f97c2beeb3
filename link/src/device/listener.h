/* The plant's ROUTER socket, and the check on who may use it. */
#ifndef IADP_LINK_LISTENER_H
#define IADP_LINK_LISTENER_H

#include "iadp/device.h"
#include "keys.h"
#include "socket.h"

#include <pthread.h>

/* A controller's routing id. */
typedef struct {
    size_t length;
    uint8_t bytes[255];
} iadp_peer;

typedef struct {
    iadp_socket socket;
    char endpoint[288]; /* as bound; empty until then */
    iadp_key_list allowed;
    void *zap; /* owned by `doorkeeper` */
    pthread_t doorkeeper;
} iadp_listener;

/* `listener` starts zeroed. It must be closed even if opening fails. */
bool iadp_listener_open(iadp_listener *listener, const iadp_device_options *options,
                        iadp_error *error);
void iadp_listener_close(iadp_listener *listener);

/* Whether other machines can reach it without a key. */
bool iadp_listener_is_exposed(const iadp_listener *listener);

/* Waits for a message until `deadline`, and leaves it in socket.frame. Unless `punctual`, it may
 * overstay by a millisecond. */
bool iadp_listener_receive(iadp_listener *listener, double deadline, bool punctual,
                           iadp_peer *peer);
void iadp_listener_send(iadp_listener *listener, const iadp_peer *peer, const char *text,
                        size_t length);

/* Takes the message. */
void iadp_listener_send_json(iadp_listener *listener, const iadp_peer *peer, cJSON *message);

#endif
