#include "actuator.h"

static double beyond_dead_zone(double u, double width) {
    return fabs(u) <= width ? 0 : u - copysign(width, u);
}

void sim_actuator_start(sim_actuator *actuator, const sim_options *options, const iadp_start *start,
                        const double *u) {
    const double time = options->random_load_time;
    *actuator = (sim_actuator){.options = options,
                               .m = options->regime.physics.m,
                               .memory = time > 0 ? exp(-start->period / time) : 0,
                               .random = sim_random_seeded(start->seed, SIM_STREAM_LOAD)};
    for (size_t j = 0; j < actuator->m; j++) {
        actuator->output[j] = beyond_dead_zone(u[j], options->dead_zone[j]);
        actuator->wander[j] = sim_random_normal(&actuator->random);
    }
}

void sim_actuator_begin_period(sim_actuator *actuator, const sim_regime *regime) {
    const sim_options *options = actuator->options;
    actuator->regime = regime;
    for (size_t j = 0; j < actuator->m; j++) {
        double load = regime->load[j];
        if (options->square_load[j] != 0) {
            load += options->square_load[j] *
                    sim_square_wave(regime->physics.t, options->square_period);
        }
        if (options->random_load[j] > 0) {
            /* An Ornstein-Uhlenbeck process, sampled exactly. */
            const double memory = actuator->memory;
            actuator->wander[j] = memory * actuator->wander[j] +
                                  sqrt(1 - memory * memory) * sim_random_normal(&actuator->random);
            load += options->random_load[j] * actuator->wander[j];
        }
        actuator->load[j] = load;
    }
}

void sim_actuator_follow(sim_actuator *actuator, const double *u, double h, double *effect) {
    const sim_options *options = actuator->options;
    for (size_t j = 0; j < actuator->m; j++) {
        const double target = beyond_dead_zone(u[j], options->dead_zone[j]);
        const double gap = target - actuator->output[j];
        double mean = target;
        actuator->output[j] = target;
        if (options->lag[j] > 0) {
            /* The lag is solved exactly, so however short it is, it needs no shorter step. */
            const double span = h / options->lag[j];
            const double closed = -expm1(-span);
            mean -= gap * closed / span;
            actuator->output[j] -= gap * (1 - closed);
        }
        effect[j] = actuator->regime->gain[j] * mean + actuator->load[j];
    }
}

void sim_actuator_effect(const sim_actuator *actuator, double *effect) {
    for (size_t j = 0; j < actuator->m; j++) {
        effect[j] = actuator->regime->gain[j] * actuator->output[j] + actuator->load[j];
    }
}
