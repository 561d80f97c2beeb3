#include "load.h"

#include "numbers.h"

static const double FEWEST_ROWS = 16;
static const double ESTIMATES_A_WINDOW = 8;
/* How many times its own variance the square of a change must be before it is acted on at all. */
static const double CAUTION = 6;

void iadp_plus_load_begin(plus_load *load, const plus_shape *shape, const double *anchor) {
    *load = (plus_load){0};
    iadp_pack(load->anchor, anchor, shape->m);
}

bool iadp_plus_load_add(plus_load *load, const plus_shape *shape, const double *entry,
                        double settling) {
    size_t one = 2 * shape->n + shape->m;
    double values[2 * IADP_MAX_STATES + IADP_MAX_INPUTS + 1];
    *iadp_pack(values, entry, one) = 1;
    load->age++;
    double rate = 1 / fmax(fmin(load->age / 6, settling / 3), 4);
    const double *input = values;
    for (size_t stage = 0; stage < PLUS_LOAD_STAGES; stage++) {
        for (size_t k = 0; k <= one; k++) {
            load->mean[stage][k] += rate * (input[k] - load->mean[stage][k]);
        }
        input = load->mean[stage];
    }
    load->pending += rate;
    return load->pending * ESTIMATES_A_WINDOW >= 1;
}

static double unexplained(const plus_shape *shape, const plus_model *model, const double *mean,
                          size_t i) {
    size_t n = shape->n;
    return (mean[n + i] - iadp_plus_model_rate(shape, model, i, mean, &mean[2 * n])) /
           mean[2 * n + shape->m];
}

/* Far from the setpoint, curvature passes for a load. A is trusted to span that distance only as
 * the model stands the test of time. */
static double extrapolation(const plus_load *load, const plus_shape *shape, const plus_model *model,
                            double settling, size_t i) {
    const double *mean = load->mean[1];
    double reach = 0;
    for (size_t k = 0; k < shape->n; k++) {
        reach += fabs(model->A[i * shape->n + k] * mean[k]) / mean[2 * shape->n + shape->m];
    }
    double maturity = load->age / settling;
    return reach * reach / (1 + maturity * maturity);
}

void iadp_plus_load_estimate(plus_load *load, const plus_shape *shape, double settling,
                             plus_model *model) {
    double rate = fmin(load->pending / 2, 1);
    load->pending = 0;
    for (size_t i = 0; i < shape->n; i++) {
        model->load[i] = -iadp_dot(shape->m, &model->B[i * shape->m], load->anchor);
        if (load->age == 0) {
            continue;
        }
        double seen = unexplained(shape, model, load->mean[1], i);
        double lately = seen - unexplained(shape, model, load->mean[2], i);
        load->wander[i] += rate * (lately * lately - load->wander[i]);
        double change = seen - model->load[i];
        double doubt = CAUTION * load->wander[i] + extrapolation(load, shape, model, settling, i);
        if (load->age >= FEWEST_ROWS && change * change > doubt) {
            model->load[i] += change - doubt / change;
        }
    }
}

void iadp_plus_load_shift(plus_load *load, const plus_shape *shape, const double *shift) {
    for (size_t stage = 0; stage < PLUS_LOAD_STAGES; stage++) {
        double *mean = load->mean[stage];
        iadp_add_scaled(shape->n, -mean[2 * shape->n + shape->m], shift, mean);
    }
}
