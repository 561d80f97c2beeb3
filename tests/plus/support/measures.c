#include "table.h"
#include "trial.h"

#include <math.h>
#include <string.h>

static trial run_trial(const table_line *line, uint64_t seed) {
    static random_plant drawn;
    rig_spec spec = line->spec;
    if (spec.model == NULL) {
        plant_family family = line->family;
        family.duration = line->duration;
        random_plant_draw(&drawn, &family, seed);
        spec = drawn.spec;
    }
    double units[IADP_MAX_STATES + IADP_MAX_INPUTS];
    uint64_t state = ~seed;
    for (size_t k = 0; k < IADP_MAX_STATES + IADP_MAX_INPUTS; k++) {
        units[k] = line->other_units ? pow(1000, 2 * random_uniform(&state) - 1) : 1;
    }
    spec.seed = seed;
    spec.state_units = units;
    spec.input_units = &units[IADP_MAX_STATES];
    return trial_run(spec, line->duration);
}

outcome measure_ratio(const table_line *line, uint64_t seed) {
    trial result = run_trial(line, seed);
    return (outcome){result.ratio, result.falls};
}

outcome measure_frozen_cost(const table_line *line, uint64_t seed) {
    trial result = run_trial(line, seed);
    return (outcome){result.cost, result.falls};
}

static rig *open_line(const table_line *line, uint64_t seed) {
    rig_spec spec = line->spec;
    spec.seed = seed;
    return rig_open(&spec);
}

/* Closes the rig. */
static outcome outcome_of(rig *learner, double value) {
    bool fell = learner->supervisor.fault != IADP_FAULT_NONE;
    outcome result = {fell ? INFINITY : value, learner->attempts - 1 + fell};
    rig_close(learner);
    return result;
}

outcome measure_learning_cost(const table_line *line, uint64_t seed) {
    rig *learner = open_line(line, seed);
    rig_run(learner, line->duration);
    return outcome_of(learner, learner->metrics.cost);
}

outcome measure_f16_value(const table_line *line, uint64_t seed) {
    /* Vamvoudakis and Lewis (2010), as the weights of x1^2, x1 x2, x1 x3, x2^2, x2 x3 and x3^2. */
    static const double KNOWN[] = {1.4245, 2 * 1.1682, 2 * -0.1352, 1.4349, 2 * -0.1501, 0.4329};
    rig *learner = open_line(line, seed);
    rig_run(learner, line->duration);
    double weights[IADP_MAX_TERMS];
    iadp_controller_weights(learner->controller, weights);
    double worst = 0;
    for (size_t k = 0; k < sizeof KNOWN / sizeof KNOWN[0]; k++) {
        worst = fmax(worst, fabs(weights[k] / KNOWN[k] - 1));
    }
    return outcome_of(learner, worst);
}

static outcome final_error(const table_line *line, uint64_t seed, bool of_steps) {
    rig *learner = open_line(line, seed);
    const double *setpoint = learner->config->objective.setpoint;
    double scale[IADP_MAX_STATES] = {1};
    rig_run(learner, 0);
    for (size_t i = 0; of_steps && i < learner->plant.n; i++) {
        scale[i] = setpoint[i] != 0 ? 1 / fabs(setpoint[i] - learner->truth[i]) : 0;
    }
    double worst = 0;
    rig_run(learner, 0.9 * line->duration);
    while (learner->elapsed < line->duration && rig_step(learner)) {
        for (size_t i = 0; i < learner->plant.n; i++) {
            worst = fmax(worst, scale[i] * fabs(learner->truth[i] - setpoint[i]));
        }
    }
    return outcome_of(learner, worst);
}

outcome measure_final_error(const table_line *line, uint64_t seed) {
    return final_error(line, seed, false);
}

outcome measure_setpoint_error(const table_line *line, uint64_t seed) {
    return final_error(line, seed, true);
}

outcome measure_rest(const table_line *line, uint64_t seed) {
    static const double LEARNING = 20, JUDGING = 10;
    rig *learner = open_line(line, seed);
    rig_attempt(learner, LEARNING, TRIAL_ATTEMPTS);
    double before = trial_frozen_cost(learner, learner->spec, JUDGING);
    bool calm = true;
    while (calm && learner->elapsed < line->duration && rig_step(learner)) {
        calm = fabs(learner->command[0]) < learner->plant.u_max[0] / 10 &&
               strcmp(rig_report(learner).phase, "converged") == 0;
    }
    double after = trial_frozen_cost(learner, learner->spec, JUDGING);
    return outcome_of(learner, calm ? after / before : INFINITY);
}
