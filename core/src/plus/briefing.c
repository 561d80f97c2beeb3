/* What passes between the controller and a study. */
#include "matrix.h"
#include "numbers.h"
#include "plus.h"

/* Standard deviations at which a coefficient leaves its prior value. At first the states move
 * together, and a weak coefficient is better shared out than dropped. A change from an earlier
 * model needs the last, and twice that while the doubt is total. */
static const double SIGNIFICANT_AT_FIRST = 1, SIGNIFICANT_LATER = 2.5, SIGNIFICANT_CHANGE = 3;
static const double LATER = 4; /* settling times */
/* Curvature can pass for a slow mode, and its errors are not random, so where noise is not the
 * limit, more is needed, and sooner. */
static const double SIGNIFICANT_CURVED = 5;
/* The design looks ahead this many times the round's age, or the settling time found before it. */
static const double FORESIGHT = 256, FORMER_FORESIGHT = 16, LONGEST_FORESIGHT = 1e9;
/* The probe's longest hold, as shares of the age and of the settling time. */
static const double HOLD_AGE = 1.0 / 6, HOLD_SETTLING = 0.5;
/* Smoothing may cost this phase in radians, and last this share of the settling time. */
static const double SMOOTHING_PHASE = 0.04, SMOOTHING_SETTLING = 0.02;

static double significance(const plus_round *round, double maturity) {
    if (round->former_settling > 0) {
        return SIGNIFICANT_CHANGE * (1 + round->doubt.mean);
    }
    bool noisy = round->noisiness >= 1;
    double later = fmin(noisy ? maturity / LATER : maturity * maturity, 1);
    double rise = (noisy ? SIGNIFICANT_LATER : SIGNIFICANT_CURVED) - SIGNIFICANT_AT_FIRST;
    return SIGNIFICANT_AT_FIRST + (round->doubt.responded ? later * rise : 0);
}

static void brief_fit(plus_controller *self, double maturity) {
    const plus_shape *shape = &self->shape;
    plus_fit *fit = &self->study.fit;
    for (size_t i = 0; i < shape->n; i++) {
        fit->residuals[i].quantum = iadp_plus_rows_quantum(&self->rows, i);
    }
    iadp_plus_excursion_means(&self->round.excursion, shape, fit->means);
    for (size_t k = 0; k < PLUS_MEANS; k++) {
        iadp_add_scaled(shape->m, -1, self->load.anchor, &fit->means[k].entry[2 * shape->n]);
    }
    memcpy(fit->range, self->range, sizeof self->range);
    memset(fit->K, 0, sizeof fit->K);
    if (!self->from_log && !self->guard.holding) {
        iadp_pack(fit->K, self->law.K, shape->m * shape->n);
    }
    fit->significant = significance(&self->round, maturity);
}

static void brief_review(plus_controller *self, double age, double settling) {
    const iadp_config *config = self->base.config;
    plus_review *review = &self->study.review;
    /* A log is studied again and again as a whole, so there the gain's drift means nothing. */
    memcpy(review->earlier,
           self->from_log ? self->study.design.optimum : self->round.epoch_gains[1],
           sizeof review->earlier);
    memcpy(review->range, self->range, sizeof self->range);
    double hold = fmin(HOLD_AGE * age, 2 / (config->plus.bandwidth * config->plant.period));
    iadp_plus_probe_holds(self->round.doubt.mean < 1 ? fmin(hold, HOLD_SETTLING * settling) : hold,
                          review->hold);
    review->reach = ilogb(fmax(age, 16));
}

void iadp_plus_brief(plus_controller *self) {
    const plus_round *round = &self->round;
    plus_study *study = &self->study;
    double age = round->age * self->stride;
    double settling = self->law.settling / self->base.config->plant.period;
    double former = round->former_settling / self->base.config->plant.period;
    brief_fit(self, age / settling);
    study->seeks_taps = round->doubt.studies % 2 == 1;
    study->taps.longest = round->age / 2;
    /* A log's rows are held back by one. */
    study->other_delay = self->from_log ? -self->stride : iadp_plus_lateness(&self->lateness);
    study->design.limit =
        ilogb(fmax(FORESIGHT * age, fmin(FORMER_FORESIGHT * former, LONGEST_FORESIGHT))) + 1;
    /* Early models are mostly wrong, and it matters more to get to the next one. */
    study->design.hasty = !round->doubt.responded && !self->from_log && round->former_settling == 0;
    brief_review(self, age, settling);
    study->caution.doubt = self->from_log ? 0 : round->doubt.mean;
    study->caution.input_doubt = round->doubt.input;
    study->caution.age = age;
    study->caution.maturity = self->from_log ? INFINITY : age / settling;
    memcpy(study->caution.recent, round->excursion.recent, sizeof study->caution.recent);
}

/* A bound on the squares of the eigenvalues that does not depend on the states' units. */
static double rate_squared(size_t n, const double *A) {
    double sum = 0;
    for (size_t i = 0; i < n; i++) {
        for (size_t k = 0; k < n; k++) {
            sum += fabs(A[i * n + k] * A[k * n + i]);
        }
    }
    return sum;
}

/* Smoothing keeps noise out of the input, where it would cost effort and bias the fit. */
static double smoothing_time(const plus_shape *shape, const plus_law *law) {
    size_t n = shape->n;
    double closed[PLUS_SQUARE];
    iadp_matrix_multiply(n, shape->m, n, law->model.B, law->K, closed);
    iadp_add_scaled(n * n, -1, law->model.A, closed);
    double fastest = sqrt(fmax(rate_squared(n, closed), rate_squared(n, law->model.A)));
    return fmin(SMOOTHING_PHASE / fastest, SMOOTHING_SETTLING * law->settling);
}

void iadp_plus_adopt(plus_controller *self) {
    const plus_study *study = &self->study;
    const iadp_config *config = self->base.config;
    double period = config->plant.period;
    plus_law *law = &self->law;
    memcpy(law->model.A, study->fit.model.A, sizeof law->model.A);
    memcpy(law->model.B, study->fit.model.B, sizeof law->model.B);
    /* Entries that were taken with another timing would show false bends. */
    if (iadp_plus_timings_differ(law->model.timing, study->fit.model.timing)) {
        iadp_plus_experience_clear(&self->experience);
    }
    iadp_plus_model_set_timing(&law->model, study->fit.model.timing);
    memcpy(law->K, study->caution.design.K, sizeof law->K);
    memcpy(law->P, study->caution.design.P, sizeof law->P);
    memcpy(law->spread, study->design.spread, sizeof law->spread);
    law->shown_delay = fmax(study->other_delay, 0) * period;
    law->hidden_delay = fmax(study->design.delay * period - law->shown_delay, 0);
    law->settling = study->review.settling * period;
    iadp_plus_law_refresh(law, config);
    self->too_late = study->design.too_late;
    self->smoothing =
        fmin(smoothing_time(&self->shape, law) / period, self->round.age * self->stride / 2);
    iadp_plus_probe_plan(&self->probe, config, self->base.setpoint, &study->review);
}
