/* The board as the bridge knows it: the handshake, its description and its readings. */
#ifndef IADP_BRIDGE_BOARD_H
#define IADP_BRIDGE_BOARD_H

#include "port.h"
#include "rig/program.h"

typedef struct {
    serial_port port;
    double rate_filter; /* s */
    bool known;         /* what follows has been fetched through this open port */
    uint32_t signature;
    iadp_description description;
    iadp_rates rates;
    double patience; /* s, for one answer */
} remote_board;

typedef struct {
    uint8_t status;
    uint32_t microseconds;
    double x[IADP_MAX_STATES];
    float u[IADP_MAX_INPUTS];
} board_reading;

/* Opens the port if need be and greets the board, which makes it safe. Fetches the description and
 * measures the round trip if the board is new. With a known board it is one exchange. */
bool board_connect(remote_board *board, iadp_error *error);

/* Sends a request that must get through, and waits for the answer. */
bool board_insist(remote_board *board, iadp_frame request, iadp_frame *answer, iadp_error *error);

bool board_unpack_reading(const remote_board *board, iadp_frame *answer, board_reading *reading,
                          iadp_error *error);

#endif
