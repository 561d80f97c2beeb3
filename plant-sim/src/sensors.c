#include "sensors.h"

#include <string.h>

static const double slide_per_turn = 0.1; /* m */

static double resolution_of(const sim_state *state, const sim_options *options, size_t i) {
    if (options->encoders && state->quantity == SIM_ANGLE) {
        return 2 * M_PI / (double)options->encoder_counts;
    }
    if (options->encoders && state->quantity == SIM_DISTANCE) {
        return slide_per_turn / (double)options->encoder_counts;
    }
    return options->resolution[i];
}

static bool differences(const sim_options *options) {
    return options->encoders || options->differenced_velocities;
}

void sim_sensors_start(sim_sensors *sensors, const sim_model *model, const sim_options *options,
                       const iadp_start *start) {
    *sensors = (sim_sensors){.model = model,
                             .options = options,
                             .period = start->period,
                             .noise = sim_random_seeded(start->seed, SIM_STREAM_NOISE),
                             .burst_noise = sim_random_seeded(start->seed, SIM_STREAM_BURST),
                             .drops = sim_random_seeded(start->seed, SIM_STREAM_DROPS)};
    if (model->noise_burst != NULL) {
        sensors->burst = model->noise_burst(&options->regime.physics, &sensors->burst_from,
                                            &sensors->burst_until);
    }
    sensors->exact = sensors->burst == 0 && !differences(options);
    for (size_t i = 0; i < model->n; i++) {
        sensors->resolution[i] = resolution_of(&model->states[i], options, i);
        if (options->noise[i] != 0 || options->bias[i] != 0 || sensors->resolution[i] != 0) {
            sensors->exact = false;
        }
    }
}

static double sense(sim_sensors *sensors, size_t i, double value, bool in_burst) {
    const sim_options *options = sensors->options;
    value += options->bias[i];
    if (options->noise[i] > 0) {
        value += options->noise[i] * sim_random_normal(&sensors->noise);
    }
    if (in_burst) {
        value += sensors->burst * sim_random_normal(&sensors->burst_noise);
    }
    const double resolution = sensors->resolution[i];
    return resolution > 0 ? resolution * round(value / resolution) : value;
}

void sim_sensors_measure(sim_sensors *sensors, uint64_t step, const double *state) {
    const sim_model *model = sensors->model;
    const double drop_probability = sensors->options->drop_probability;
    sensors->dropped =
        step > 0 && drop_probability > 0 && sim_random_uniform(&sensors->drops) < drop_probability;
    if (sensors->exact) {
        memcpy(sensors->x, state, sizeof sensors->x);
        return;
    }

    /* Half a period on, so that rounding cannot move the burst's ends by a sample. */
    const double t = ((double)step + 0.5) * sensors->period;
    const bool in_burst = sensors->burst > 0 && t > sensors->burst_from && t < sensors->burst_until;
    double previous[IADP_MAX_STATES];
    memcpy(previous, sensors->x, sizeof previous);
    for (size_t i = 0; i < model->n; i++) {
        sensors->x[i] = sense(sensors, i, state[i], in_burst);
    }
    for (size_t i = 0; i < model->n && differences(sensors->options); i++) {
        if (model->states[i].quantity == SIM_VELOCITY) {
            const size_t of = model->states[i].of;
            /* Sample 0 has nothing to difference. A zero there would fake a jolt at sample 1. */
            sensors->x[i] = step > 0 ? (sensors->x[of] - previous[of]) / sensors->period : state[i];
        }
    }
}
