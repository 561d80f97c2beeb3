#include "caution.h"

#include "numbers.h"
#include "trim.h"

/* Caution halves at the first doubt, and ends below the second. */
static const double FAIR_DOUBT = 0.1, SLIGHT_DOUBT = 0.01;
/* The first discount, over the round's age; and its growth to the next trial, which is squared each
 * time in a hasty design. */
static const double DISCOUNT = 0.16, GROWTH = 1.3;
/* Doubt that outlasts a settling time is about slow modes, and calls for this many times as much.
 */
static const double MATURE_DISCOUNT = 2.5;
/* The most that a gain may ask, in the input's ranges. */
static const double MOST_DEMAND = 2.5;
/* The most value that is credible, over that of the present state and full inputs lasting on. */
static const double MOST_VALUE = 100;
/* How much stronger than the former gain a wholly doubtful one may be. */
static const double MOST_GROWTH = 1.5;
/* At this relative error of B, squared, a plant that may rest gets half the gain. */
static const double UNCLEAR_RESPONSE = 0.12;

/* Near 0 when the model is a guess, 1 when the doubt is fair, and large when it is small. */
static double confidence(const plus_caution *caution) {
    return FAIR_DOUBT * FAIR_DOUBT / (caution->doubt * caution->doubt);
}

static bool overreaches(const plus_caution *caution, const iadp_config *config,
                        const plus_design *design) {
    size_t n = config->plant.n;
    if (caution->doubt <= SLIGHT_DOUBT && caution->maturity >= 1) {
        return false;
    }
    double cost = iadp_dot(n * n, design->loop.Q, caution->recent);
    bool beyond = design->unbounded;
    for (size_t j = 0; j < config->plant.m; j++) {
        double most = MOST_DEMAND * iadp_plus_input_range(config, j);
        beyond |= iadp_quadratic_form(n, caution->recent, &design->K[j * n]) > most * most;
        cost += design->loop.R[j] * most * most;
    }
    double horizon = fmax(caution->age / DISCOUNT, 1 / fmax(design->discount, 1e-3));
    return beyond || iadp_dot(n * n, design->P, caution->recent) > MOST_VALUE * cost * horizon;
}

static double strength(const plus_design *design, const double *K) {
    size_t n = design->loop.n;
    double sum = 0;
    for (size_t k = 0; k < design->loop.m * n; k++) {
        sum += design->loop.R[k / n] * design->spread[k % n] * K[k] * K[k];
    }
    return sqrt(sum);
}

/* A disturbance can pass for a change, so a gain that used to work gives way only by degrees. */
static void finish(plus_caution *caution) {
    plus_design *design = &caution->design;
    double allowed = (MOST_GROWTH + confidence(caution)) * strength(design, caution->former);
    double share = caution->has_former ? allowed / strength(design, design->K) : 1;
    if (caution->may_rest) {
        double unclear = caution->input_doubt / UNCLEAR_RESPONSE;
        share = fmin(share, 1 / (1 + unclear * unclear));
    }
    for (size_t k = 0; share < 1 && k < design->loop.m * design->loop.n; k++) {
        design->K[k] *= share;
    }
    caution->done = true;
}

/* The search leaves the delay out, which is quicker, and the last design puts it back. */
static size_t try_discount(plus_caution *caution, const iadp_config *config,
                           const plus_model *model, double discount, double delay) {
    caution->design.discount = discount;
    caution->design.delay = delay;
    caution->with_delay = delay > 0;
    return iadp_plus_design_begin(&caution->design, config, model);
}

size_t iadp_plus_caution_begin(plus_caution *caution, const iadp_config *config,
                               const plus_model *model, const plus_design *bold) {
    caution->design = *bold;
    caution->done = false;
    caution->growth = GROWTH;
    double discount = DISCOUNT / caution->age;
    if (overreaches(caution, config, bold)) {
        return try_discount(caution, config, model, discount, 0);
    }
    if (caution->doubt > SLIGHT_DOUBT && !caution->has_former) {
        double maturity = fmin(caution->maturity, 1);
        return try_discount(caution, config, model,
                            (1 + (MATURE_DISCOUNT - 1) * maturity * maturity) * discount /
                                (1 + confidence(caution)),
                            0);
    }
    finish(caution);
    return 2000;
}

size_t iadp_plus_caution_advance(plus_caution *caution, const iadp_config *config,
                                 const plus_model *model, const plus_design *bold) {
    plus_design *design = &caution->design;
    if (!design->done) {
        return iadp_plus_design_advance(design);
    }
    if (!caution->with_delay && design->found) {
        if (design->discount < 1 && overreaches(caution, config, design)) {
            double discount = caution->growth * design->discount;
            caution->growth = bold->hasty ? caution->growth * caution->growth : GROWTH;
            return try_discount(caution, config, model, discount, 0);
        }
        if (bold->delay > 0) {
            return try_discount(caution, config, model, design->discount, bold->delay);
        }
    }
    finish(caution);
    return 1000;
}
