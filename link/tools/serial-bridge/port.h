/* Requests and answers over a serial port. */
#ifndef IADP_BRIDGE_PORT_H
#define IADP_BRIDGE_PORT_H

#include "iadp/error.h"
#include "iadp_frame.h"

typedef struct {
    const char *path;
    int baud;
    int file;         /* -1 while closed */
    bool low_latency; /* the driver agreed to it */
    uint8_t id;       /* of the last request */
    iadp_frame_decoder decoder;
} serial_port;

bool port_open(serial_port *port, iadp_error *error);
void port_close(serial_port *port);

/* A port that fails is closed. A frame that does not fit its buffer is lost, as on a noisy line. */
bool port_send(serial_port *port, iadp_frame *request, iadp_error *error);

/* Sends the request up to `tries` times, waiting `timeout` seconds each time. If it fails with the
 * port still open, the board was silent. */
bool port_ask(serial_port *port, iadp_frame request, int tries, double timeout, iadp_frame *answer,
              iadp_error *error);

#endif
