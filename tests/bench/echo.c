/* The limit of the transport: bare ZeroMQ, with no parsing, control or storage.
 *
 *   iadp-bench-echo reflect ENDPOINT START   sends START, then sends back every sample
 *   iadp-bench-echo ping ENDPOINT COUNT      the other end: COUNT round trips, and their rate */
#include "iadp/protocol.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zmq.h>

/* As long as the pendulum's. */
static const char SAMPLE[] =
    "{\"type\":\"sample\",\"run\":\"0123456789abcdef\",\"seq\":12345,\"t\":12.345,"
    "\"x\":[0.12345678901234567,-0.12345678901234567],\"u\":[0.012345678901234567],"
    "\"dx\":[0.12345678901234567,-0.12345678901234567]}";

static char frame[4096];

/* Ends at a message too short to be a sample. */
static int reflect(void *context, const char *endpoint, const char *start) {
    void *socket = zmq_socket(context, ZMQ_DEALER);
    zmq_connect(socket, endpoint);
    zmq_send(socket, start, strlen(start), 0);
    int size = 0;
    while ((size = zmq_recv(socket, frame, sizeof frame, 0)) > 64 && size <= (int)sizeof frame) {
        zmq_send(socket, frame, (size_t)size, 0);
    }
    return zmq_close(socket);
}

static int ping(void *context, const char *endpoint, long count) {
    void *socket = zmq_socket(context, ZMQ_ROUTER);
    char peer[256];
    zmq_bind(socket, endpoint);
    double began = 0;
    for (long trip = 0; trip <= count; trip++) {
        int peer_size = zmq_recv(socket, peer, sizeof peer, 0);
        zmq_recv(socket, frame, sizeof frame, 0);
        began = trip == 0 ? iadp_now() : began;
        zmq_send(socket, peer, (size_t)peer_size, ZMQ_SNDMORE);
        zmq_send(socket, SAMPLE, trip < count ? strlen(SAMPLE) : 1, 0);
    }
    printf("%.1f\n", (double)count / (iadp_now() - began));
    return zmq_close(socket);
}

int main(int argc, char **argv) {
    if (argc != 4) {
        fputs("Usage: iadp-bench-echo reflect ENDPOINT START | ping ENDPOINT COUNT\n", stderr);
        return 2;
    }
    void *context = zmq_ctx_new();
    int status = strcmp(argv[1], "ping") == 0 ? ping(context, argv[2], strtol(argv[3], NULL, 10))
                                              : reflect(context, argv[2], argv[3]);
    zmq_ctx_term(context);
    return status;
}
