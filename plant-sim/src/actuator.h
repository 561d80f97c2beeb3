/* What happens to the drive's output that a rig could not report:
 * effect = gain * lag(dead_zone(input)) + loads. */
#ifndef IADP_SIM_ACTUATOR_H
#define IADP_SIM_ACTUATOR_H

#include "options.h"
#include "random.h"

typedef struct {
    const sim_options *options;
    const sim_regime *regime; /* of the present period */
    size_t m;
    double output[IADP_MAX_INPUTS]; /* of the lag */
    double load[IADP_MAX_INPUTS];   /* all loads, over the present period */
    double wander[IADP_MAX_INPUTS]; /* the random load, at unit variance */
    double memory;                  /* its correlation from one period to the next */
    sim_random random;
} sim_actuator;

/* Starts at rest under the input `u`. */
void sim_actuator_start(sim_actuator *actuator, const sim_options *options, const iadp_start *start,
                        const double *u);

/* Sets the loads for the period that `regime` is in. */
void sim_actuator_begin_period(sim_actuator *actuator, const sim_regime *regime);

/* Follows the input `u` for h seconds, and gives the mean effect over them. */
void sim_actuator_follow(sim_actuator *actuator, const double *u, double h, double *effect);

/* The effect at this instant. */
void sim_actuator_effect(const sim_actuator *actuator, double *effect);

#endif
