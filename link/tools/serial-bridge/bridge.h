/* A board on a serial port as a plant's driver. The bridge keeps the clock and asks for each
 * reading; the board keeps a watchdog of its own, for when the bridge or the cable fails. */
#ifndef IADP_BRIDGE_BRIDGE_H
#define IADP_BRIDGE_BRIDGE_H

#include "board.h"

#include <pthread.h>

typedef struct {
    remote_board board;
    pthread_mutex_t lock; /* over everything, against the device's guard thread */
    bool running;
    double watchdog, answered_at; /* s */
    uint32_t microseconds;        /* the board's, at the last reading */
    double board_time;            /* s, the same without wrapping round */
    float written[IADP_MAX_INPUTS];
    unsigned long unanswered;
} bridge;

iadp_driver bridge_driver(bridge *self);

#endif
