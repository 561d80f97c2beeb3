/* From the true state to the measured one: bias, noise, rounding, then differenced velocities. */
#ifndef IADP_SIM_SENSORS_H
#define IADP_SIM_SENSORS_H

#include "options.h"
#include "random.h"

typedef struct {
    const sim_model *model;
    const sim_options *options;
    double period;
    bool exact; /* the measurement is the state, throughout the run */
    double resolution[IADP_MAX_STATES];
    double burst, burst_from, burst_until; /* the scenario's noise */
    sim_random noise, burst_noise, drops;

    double x[IADP_MAX_STATES]; /* the last measurement, with its angles unwrapped */
    bool dropped;
} sim_sensors;

void sim_sensors_start(sim_sensors *sensors, const sim_model *model, const sim_options *options,
                       const iadp_start *start);

/* Call once for every step, from 0 on. */
void sim_sensors_measure(sim_sensors *sensors, uint64_t step, const double *state);

#endif
