/* A built-in model as the loop's plant, with no socket in between. It makes the calls that
 * iadp-plant-sim makes in lockstep, in the same order, and so gives the same bits. */
#ifndef SERVER_WORKER_SIM_PORT_H
#define SERVER_WORKER_SIM_PORT_H

#include "iadp/sim.h"
#include "loop/port.h"

typedef struct {
    /* Set by the caller, with the rest zero. `between_samples` comes before each one is read. */
    const char *model;
    void (*between_samples)(void *context);
    void *context;

    iadp_sim *sim; /* during an attempt; NULL if it could not start, and then `error` says why */
    iadp_error error;
    bool has_read;
} sim_plant;

plant_port port_over_sim(sim_plant *plant);

#endif
