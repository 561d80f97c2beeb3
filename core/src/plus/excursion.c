#include "excursion.h"

#include "numbers.h"

/* Windows, in rows: a short fixed one; and shares of the stretch or of the settling time. */
static const double SHORT_WINDOW = 3, RECENT_SHARE = 1.0 / 20, STAKE_SHARE = 1.0 / 8;
static const double SMOOTHER_SETTLING = 1.0 / 32, STAKE_SETTLING = 1.0 / 4;
static const double MEAN_SHARE = 1.0 / 4, FIRST_MEAN_WINDOW = 4;

static void follow(double *mean, double value, double window) {
    *mean += window > 1 ? (value - *mean) / window : value - *mean;
}

static void follow_stake(plus_excursion *excursion, const plus_shape *shape,
                         const iadp_objective *objective, const double *former, double settling) {
    double cost = iadp_quadratic_form(shape->n, objective->Q, excursion->smoother);
    for (size_t j = 0; j < shape->m; j++) {
        double u = iadp_dot(shape->n, &former[j * shape->n], excursion->smoother);
        cost += objective->R[j] * u * u;
    }
    follow(&excursion->stake, cost,
           fmin(STAKE_SHARE * excursion->stretch, STAKE_SETTLING * settling));
}

void iadp_plus_excursion_add(plus_excursion *excursion, const plus_shape *shape,
                             const iadp_objective *objective, const double *former, double settling,
                             const double *entry) {
    size_t n = shape->n;
    if (excursion->rows++ == 0) {
        excursion->first_cost = iadp_quadratic_form(n, objective->Q, entry);
    }
    double stretch = ++excursion->stretch;
    double short_window = fmin(stretch, SHORT_WINDOW);
    double longer_window = fmin(stretch, SMOOTHER_SETTLING * settling);
    for (size_t i = 0; i < n; i++) {
        follow(&excursion->smooth[i], entry[i], short_window);
        follow(&excursion->smoother[i], entry[i], longer_window);
    }
    double rate = 1 / (1 + RECENT_SHARE * (stretch - 1));
    for (size_t i = 0; i < n; i++) {
        for (size_t k = 0; k < n; k++) {
            double *moment = &excursion->recent[i * n + k];
            *moment += rate * (excursion->smooth[i] * excursion->smooth[k] - *moment);
        }
    }
    follow_stake(excursion, shape, objective, former, settling);
    iadp_plus_means_add(&excursion->means, shape, entry,
                        1 / (FIRST_MEAN_WINDOW + MEAN_SHARE * excursion->rows));
}
