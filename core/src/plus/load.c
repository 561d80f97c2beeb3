#include "load.h"

#include "numbers.h"

static const double FEWEST_ROWS = 16;
/* The mean's window is the lesser of these shares of the age and of the settling time. */
static const double AGE_SHARE = 1.0 / 6, SETTLING_SHARE = 1.0 / 3, SHORTEST_WINDOW = 4;
static const double ESTIMATES_A_WINDOW = 8;
/* How many times its own variance the square of a change must be before it is acted on at all. */
static const double CAUTION = 4;

void iadp_plus_load_begin(plus_load *load, const plus_shape *shape, const double *anchor) {
    *load = (plus_load){0};
    iadp_pack(load->anchor, anchor, shape->m);
}

bool iadp_plus_load_add(plus_load *load, const plus_shape *shape, const double *entry,
                        double settling) {
    load->age++;
    double rate = 1 / fmax(fmin(AGE_SHARE * load->age, SETTLING_SHARE * settling), SHORTEST_WINDOW);
    iadp_plus_means_add(&load->means, shape, entry, rate);
    load->pending += rate;
    return load->pending * ESTIMATES_A_WINDOW >= 1;
}

/* The square of what curvature may add to the mean of the equation with this row of A, where the
 * mean error is `e`. The row is trusted to span that error only as the model stands the test of
 * time; and a swing about it is partly rectified. */
static double curvature(size_t n, const double *row, const double *e, const double *recent,
                        double maturity) {
    static const double RECTIFIED = 0.3;
    double reach = 0;
    double swing = 0;
    for (size_t k = 0; k < n; k++) {
        reach += fabs(row[k] * e[k]);
        swing += row[k] * row[k] * fmax(recent[k * n + k] - e[k] * e[k], 0);
    }
    return reach * reach / (1 + maturity * maturity) + RECTIFIED * RECTIFIED * swing;
}

void iadp_plus_load_estimate(plus_load *load, const plus_shape *shape, double settling,
                             const plus_wariness *wariness, bool urgent, plus_model *model) {
    size_t n = shape->n;
    double mean[PLUS_MAX_ENTRY];
    double rate = fmin(load->pending / 2, 1);
    load->pending = 0;
    iadp_plus_means_read(&load->means, shape, 2, mean);
    for (size_t i = 0; i < n; i++) {
        double seen = mean[n + i] - iadp_plus_model_rate(shape, model, i, mean, &mean[2 * n]);
        double lately = seen - load->usual[i];
        load->usual[i] += rate * lately;
        load->wander[i] += rate * (lately * lately - load->wander[i]);
        double doubt = CAUTION * load->wander[i];
        if (wariness != NULL) {
            doubt += wariness->variance != NULL ? CAUTION * wariness->variance[i] : 0;
            doubt += curvature(n, &model->A[i * n], mean, wariness->recent, load->age / settling);
        }
        model->load[i] = -iadp_dot(shape->m, &model->B[i * shape->m], load->anchor);
        double change = seen - model->load[i];
        if (urgent) {
            model->load[i] = seen;
        } else if (load->age >= FEWEST_ROWS && change * change > doubt) {
            model->load[i] += change - doubt / change;
        }
    }
}

bool iadp_plus_load_is_stalled(const plus_load *load, const plus_shape *shape, const double *Q,
                               const double *recent, double settling) {
    /* It would take this many settling times to arrive, and its mean is most of its error. */
    static const double SLOW = 2.5, STEADY = 0.8;
    size_t n = shape->n;
    double mean[PLUS_MAX_ENTRY];
    iadp_plus_means_read(&load->means, shape, 2, mean);
    double error = iadp_quadratic_form(n, Q, mean);
    return error > pow(SLOW * settling, 2) * iadp_quadratic_form(n, Q, &mean[n]) &&
           error > STEADY * iadp_dot(n * n, Q, recent);
}

void iadp_plus_load_shift(plus_load *load, const plus_shape *shape, const double *shift,
                          plus_model *model) {
    iadp_plus_means_shift(&load->means, shape, shift);
    for (size_t i = 0; i < shape->n; i++) {
        double change = iadp_dot(shape->n, &model->A[i * shape->n], shift);
        model->load[i] += change;
        load->usual[i] += change;
    }
}
