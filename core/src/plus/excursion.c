#include "excursion.h"

#include "numbers.h"

/* Windows, in rows: a short fixed one; and shares of the stretch or of the settling time. */
static const double SHORT_WINDOW = 3, RECENT_SHARE = 1.0 / 20, STAKE_SHARE = 1.0 / 8;
static const double SMOOTHER_SETTLING = 1.0 / 32, STAKE_SETTLING = 1.0 / 4;
static const double MEAN_SHARE = 0.3, FIRST_MEAN_WINDOW = 4;
/* A stretch's means are kept if it had this many rows, and until the round is this much older. */
static const double SHORTEST_KEPT = 16, KEPT_UNTIL = 5;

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
                        1 / (FIRST_MEAN_WINDOW + MEAN_SHARE * stretch));
}

/* The last two stages are smooth enough for noisy rates, and weigh different parts of the stretch.
 */
static void read_stretch(const plus_excursion *excursion, const plus_shape *shape,
                         plus_mean *means) {
    for (size_t k = 0; k < 2; k++) {
        means[k].rows = excursion->stretch;
        iadp_plus_means_read(&excursion->means, shape, PLUS_MEAN_STAGES - 1 + k, means[k].entry);
    }
}

void iadp_plus_excursion_break(plus_excursion *excursion, const plus_shape *shape) {
    if (excursion->stretch >= SHORTEST_KEPT) {
        memmove(&excursion->kept[2], excursion->kept, (PLUS_MEANS - 4) * sizeof(plus_mean));
        read_stretch(excursion, shape, excursion->kept);
        excursion->kept_at = excursion->rows;
    }
    excursion->means = (plus_means){0};
    excursion->stretch = 0;
}

void iadp_plus_excursion_shift(plus_excursion *excursion, const plus_shape *shape,
                               const double *shift) {
    iadp_plus_means_shift(&excursion->means, shape, shift);
    memset(excursion->kept, 0, sizeof excursion->kept);
}

void iadp_plus_excursion_means(const plus_excursion *excursion, const plus_shape *shape,
                               plus_mean *means) {
    read_stretch(excursion, shape, means);
    bool fresh = excursion->rows < KEPT_UNTIL * excursion->kept_at;
    for (size_t k = 2; k < PLUS_MEANS; k++) {
        means[k] = fresh ? excursion->kept[k - 2] : (plus_mean){0};
    }
}
