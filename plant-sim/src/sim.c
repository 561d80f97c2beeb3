/* command -> drive -> actuator -> model -> sensors -> sample */
#include "actuator.h"
#include "description.h"
#include "drive.h"
#include "dynamics.h"
#include "sensors.h"

#include <stdlib.h>
#include <string.h>

enum {
    MAX_SUBSTEPS = 10000 /* in a period, which bounds the time that one takes */
};

struct iadp_sim {
    sim_model model;
    sim_options options;
    iadp_description description;
    double g_bar[IADP_MAX_STATES * IADP_MAX_INPUTS];
    sim_regime regimes[2]; /* before and after the change */
    double longest_step;

    double period;
    bool sends_terms;
    uint64_t step;
    double x[SIM_MAX_ORDER];
    sim_actuator actuator;
    sim_sensors sensors;
    sim_drive drive;
    sim_profile history[]; /* the drive's */
};

iadp_sim *sim_create(const sim_model *model, const cJSON *options, iadp_error *error) {
    sim_model sized = *model;
    sim_options read;
    if (!sim_options_read(&sized, options, &read, error)) {
        return NULL;
    }
    const size_t periods = (size_t)(read.delay + read.hidden_delay + 1);
    iadp_sim *sim = calloc(1, sizeof *sim + periods * sizeof(sim_profile));
    if (sim == NULL) {
        iadp_fail(error, "there is not enough memory for a simulated plant");
        return NULL;
    }
    sim->model = sized;
    sim->options = read;
    sim_describe(&sized, &read, &sim->description, sim->g_bar);
    sim->regimes[0] = read.regime;
    sim_options_changed_regime(&sized, &read, &sim->regimes[1]);
    sim->longest_step = fmin(sim_longest_step(&sized, &sim->regimes[0].physics),
                             sim_longest_step(&sized, &sim->regimes[1].physics));
    sim->drive =
        (sim_drive){.plant = &sim->description.plant, .history = sim->history, .length = periods};
    return sim;
}

iadp_sim *iadp_sim_create(const char *model, const cJSON *options, iadp_error *error) {
    const sim_model *found = sim_find_model(model, error);
    return found != NULL ? sim_create(found, options, error) : NULL;
}

void iadp_sim_destroy(iadp_sim *sim) {
    free(sim);
}

const iadp_description *iadp_sim_description(const iadp_sim *sim) {
    return &sim->description;
}

cJSON *iadp_sim_options(const iadp_sim *sim) {
    return sim_options_to_json(&sim->model, &sim->options);
}

cJSON *iadp_sim_describe_options(const iadp_sim *sim) {
    return sim_options_describe(&sim->model);
}

void iadp_sim_nominal_g_bar(const iadp_sim *sim, double *g_bar) {
    memcpy(g_bar, sim->g_bar, sim->model.n * sim->model.m * sizeof *g_bar);
}

/* Sets what holds over the coming period. Judging by its middle keeps a switch on the nearest
 * sample, whatever the rounding of step x period. */
static void begin_period(iadp_sim *sim) {
    const double middle = ((double)sim->step + 0.5) * sim->period;
    sim_regime *regime = &sim->regimes[middle > sim->options.change.time ? 1 : 0];
    regime->physics.t = middle;
    sim_actuator_begin_period(&sim->actuator, regime);
}

bool iadp_sim_start(iadp_sim *sim, const iadp_start *start, iadp_error *error) {
    const sim_model *model = &sim->model;
    const double longest_period = MAX_SUBSTEPS * sim->longest_step;
    if (!isfinite(start->period) || start->period <= 0 || start->period > longest_period) {
        return iadp_fail_field(error, "period",
                               "must be above 0 and at most %.3g s to integrate this %s, not %g",
                               longest_period, model->name, start->period);
    }
    sim->period = start->period;
    sim->sends_terms = start->wants_terms && model->terms != NULL;
    sim->step = 0;
    memset(sim->x, 0, sizeof sim->x);
    memcpy(sim->x, sim->options.start, model->n * sizeof *sim->x);
    if (model->start_hidden != NULL) {
        model->start_hidden(&sim->regimes[0].physics, sim->x);
    }
    sim_drive_start(&sim->drive);
    sim_actuator_start(&sim->actuator, &sim->options, start, sim->description.plant.u_safe);
    begin_period(sim);
    sim_sensors_start(&sim->sensors, model, &sim->options, start);
    sim_sensors_measure(&sim->sensors, 0, sim->x);
    return true;
}

void iadp_sim_write(iadp_sim *sim, const double *u) {
    sim_drive_write(&sim->drive, u, 0);
}

void iadp_sim_write_at(iadp_sim *sim, const double *u, double fraction) {
    sim_drive_write(&sim->drive, u, fraction);
}

static bool integrate(iadp_sim *sim, const double *u, double span) {
    if (span <= 0) {
        return true;
    }
    /* The margin keeps a span of exactly k steps from taking k + 1. */
    const int steps = 1 + (int)(span / sim->longest_step * (1 - 1e-9));
    const double h = span / steps;
    for (int k = 0; k < steps; k++) {
        double effect[IADP_MAX_INPUTS];
        sim_actuator_follow(&sim->actuator, u, h, effect);
        if (!sim_step(&sim->model, &sim->actuator.regime->physics, h, effect, sim->x)) {
            return false;
        }
    }
    return true;
}

bool iadp_sim_advance(iadp_sim *sim, iadp_error *error) {
    if (sim->step > 0) {
        begin_period(sim);
    }
    sim_drive_end_period(&sim->drive);
    const sim_profile *input = sim_drive_delayed(&sim->drive, sim->drive.length - 1);
    const bool finite = integrate(sim, input->before, input->fraction * sim->period) &&
                        integrate(sim, input->after, (1 - input->fraction) * sim->period);
    sim->step++;
    if (!finite) {
        return iadp_fail(error,
                         "the simulated %s ran away at t = %g s: its state is no longer finite; "
                         "set state_min and state_max to stop it sooner",
                         sim->model.name, (double)sim->step * sim->period);
    }
    sim_sensors_measure(&sim->sensors, sim->step, sim->x);
    return true;
}

static void report_state(const iadp_plant *plant, const double *x, double *reported) {
    for (size_t i = 0; i < plant->n; i++) {
        reported[i] = plant->wrap[i] ? remainder(x[i], 2 * M_PI) : x[i];
    }
}

static void report_derivative(const iadp_sim *sim, double *reported) {
    double effect[IADP_MAX_INPUTS], dx[SIM_MAX_ORDER];
    sim_actuator_effect(&sim->actuator, effect);
    sim->model.derivative(&sim->actuator.regime->physics, sim->x, effect, dx);
    memcpy(reported, dx, sim->model.n * sizeof *dx);
}

bool iadp_sim_read(iadp_sim *sim, iadp_reading *reading) {
    const iadp_plant *plant = &sim->description.plant;
    iadp_sample *sample = &reading->sample;
    reading->seq = sim->step;
    reading->late = 0;
    reading->round_trip = NAN;
    sample->t = (double)sim->step * sim->period;
    report_state(plant, sim->sensors.x, sample->x);

    const sim_profile *put_out = sim_drive_delayed(&sim->drive, (size_t)sim->options.delay);
    for (size_t j = 0; j < plant->m; j++) {
        sample->u[j] = sim_profile_mean(put_out, j, 1);
    }
    sample->has_dx = sim->options.send_dx;
    if (sample->has_dx) {
        report_derivative(sim, sample->dx);
    }
    sample->has_terms = sim->sends_terms;
    if (sample->has_terms) {
        sim->model.terms(sample->x, &sample->terms);
    }
    reading->has_truth = !sim->sensors.exact;
    if (reading->has_truth) {
        report_state(plant, sim->x, reading->truth);
    }
    return !sim->sensors.dropped;
}
