#include "watch.h"

#include "numbers.h"

/* A miss, squared, against the variance of the noise and the squares of the model's terms. */
static const double NOISE_FACTOR = 16, TERMS_FACTOR = 0.15 * 0.15;
/* Each miss adds 1 to a level's suspicion, and each hit takes some away. */
static const double FORGIVENESS = 0.4, ALARM = 5.5;
static const double MEMORY = 64; /* increments */
static const double FEWEST_INCREMENTS = 8;

void iadp_plus_watch_begin(plus_watch *watch) {
    memset(watch, 0, sizeof *watch);
}

/* At rest, a sensor's rounding stays the same for long, and does not average out as it did while
 * the probe kept it moving. */
static double rounding_at(const plus_shape *shape, const plus_fit *fit, size_t i, size_t level) {
    double jump = ldexp(fit->residuals[i].quantum / shape->step, -(int)level);
    double sum = jump * jump;
    for (size_t k = 0; k < shape->n; k++) {
        double term = fit->model.A[i * shape->n + k] * fit->residuals[k].quantum;
        sum += term * term;
    }
    return sum / 12;
}

/* The two newer epochs tell the noise; a level that they hardly cover takes that of the one below.
 */
void iadp_plus_watch_calibrate(plus_watch *watch, const plus_shape *shape, const plus_fit *fit) {
    for (size_t i = 0; i < shape->n; i++) {
        double finer = 0;
        for (size_t level = 0; level < PLUS_LEVELS; level++) {
            double count = 0;
            double sum = 0;
            for (size_t cell = PLUS_LEVELS + level; cell < PLUS_CELLS; cell += PLUS_LEVELS) {
                count += fit->summaries.count[cell];
                sum += fit->summaries.count[cell] * fit->residuals[i].variance[cell];
            }
            finer = fmax(count > 0 ? sum / count : 0, count < FEWEST_INCREMENTS ? finer : 0);
            watch->floor[level][i] = finer + rounding_at(shape, fit, i, level);
        }
    }
}

static double squared_terms(size_t count, const double *coefficients, const double *values) {
    double sum = 0;
    for (size_t k = 0; k < count; k++) {
        sum += coefficients[k] * values[k] * coefficients[k] * values[k];
    }
    return sum;
}

bool iadp_plus_watch_check(plus_watch *watch, const plus_shape *shape, const plus_model *model,
                           size_t level, const double *increment) {
    size_t n = shape->n;
    size_t m = shape->m;
    double u[IADP_MAX_INPUTS];
    iadp_plus_felt_input(shape, model->taps, increment, u);
    bool missed = false;
    for (size_t i = 0; i < n; i++) {
        double miss = increment[n + i] - iadp_plus_model_rate(shape, model, i, increment, u);
        double *usual = &watch->usual[level][i];
        double noise = *usual > watch->floor[level][i] ? *usual : watch->floor[level][i];
        double excess = miss * miss - NOISE_FACTOR * noise;
        if (excess > 0 && noise > 0) {
            missed |= excess > TERMS_FACTOR * (squared_terms(n, &model->A[i * n], increment) +
                                               squared_terms(m, &model->B[i * m], u));
        }
        *usual += ((excess > 0 ? NOISE_FACTOR * noise : miss * miss) - *usual) / MEMORY;
    }
    double *suspicion = &watch->suspicion[level];
    *suspicion = missed ? *suspicion + 1 : iadp_clamp(*suspicion - FORGIVENESS, 0, ALARM);
    return *suspicion > ALARM;
}
