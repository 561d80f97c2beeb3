/* The control loop: plant -> supervisor -> controller -> supervisor -> plant, then the record. */
#ifndef SERVER_LOOP_LOOP_H
#define SERVER_LOOP_LOOP_H

#include "loop/controls.h"
#include "loop/plan.h"
#include "loop/port.h"
#include "store/channel.h"

typedef struct {
    const run_plan *plan;
    iadp_controller *controller;
    plant_port port;
    run_controls *controls;
    run_channel *channel;
    /* Optional. Called once the plant has been stopped for good, and before the run shows as
     * ended, so that whoever waits for the run finds the plant free. */
    void (*release_plant)(void *context);
    void *context;
    const char *warning; /* optional: goes into the run's events */
} loop_setup;

/* The size of record that the run's channel must be able to take. */
size_t loop_largest_record(const iadp_controller *controller);

/* Carries out a whole run on the calling thread. However it ends, the plant is told to stop, and
 * the channel is ended. */
void loop_run(const loop_setup *setup);

#endif
