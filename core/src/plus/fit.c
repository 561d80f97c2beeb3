#include "fit.h"

#include "numbers.h"

/* No residual is believed to be smaller than this share of the terms that it is left from. */
static const double PRECISION = 1e-10;
/* A coefficient leaves its prior value at this many standard deviations. */
static const double SIGNIFICANT = 2.5;

/* One cell of the summaries, as one equation sees it. */
typedef struct {
    const double *zz, *zy;
    double yy;
} summary;

static size_t summary_offset(const plus_shape *shape, size_t cell) {
    size_t p = shape->n + shape->m;
    return cell * ((p + shape->n) * p + shape->n);
}

static summary summary_of(const plus_fit *fit, const plus_shape *shape, size_t cell, size_t i) {
    size_t p = shape->n + shape->m;
    const double *sums = &fit->summaries[summary_offset(shape, cell)];
    return (summary){sums, &sums[(p + i) * p], sums[(p + shape->n) * p + i]};
}

void iadp_plus_fit_begin(plus_fit *fit, const plus_model *prior) {
    fit->prior = *prior;
    fit->model = *prior;
    memset(fit->variance, 0, sizeof fit->variance);
    memset(fit->count, 0, sizeof fit->count);
}

void iadp_plus_fit_age(plus_fit *fit, const plus_shape *shape) {
    for (size_t i = 0; i < shape->n; i++) {
        double *variance = fit->variance[i];
        for (size_t cell = 0; cell < PLUS_CELLS - PLUS_LEVELS; cell++) {
            double later = variance[cell + PLUS_LEVELS];
            variance[cell] = cell < PLUS_LEVELS ? fmax(variance[cell], later) : later;
        }
    }
}

/* The sum of the products of one column of the rows with the felt input j. */
static double with_input(const plus_shape *shape, const double *taps, const double *products,
                         size_t column, size_t j) {
    double sum = 0;
    for (size_t k = 0; k < PLUS_TAPS; k++) {
        if (taps[k] != 0) {
            sum += taps[k] * plus_packed(products, column, 2 * shape->n + k * shape->m + j);
        }
    }
    return sum;
}

/* Noise that feedback passes into the input is correlated with the residual, most of all at the
 * fine levels. The bias from that does not average out, so it caps what a cell can tell. */
static double worth_of(const plus_shape *shape, const plus_evidence *evidence, size_t cell) {
    size_t epoch = cell / PLUS_LEVELS;
    double rows = fmax(evidence->count[epoch * PLUS_LEVELS], 1);
    double span = (double)(1U << (cell % PLUS_LEVELS));
    const double *products = iadp_plus_evidence_cell(evidence, shape->width, cell);
    double echoed = 0;
    for (size_t j = 0; j < shape->m; j++) {
        size_t column = 2 * shape->n + j;
        double power = plus_packed(products, column, column) / evidence->count[cell];
        double echo = evidence->echo[epoch][j] / rows * fmin(2, 1.5 / span);
        echoed = power > 0 ? fmax(echoed, fmin(echo / power, 1)) : echoed;
    }
    return 1 / (1 + evidence->count[cell] * echoed * fmin(1, 4 / (span * span)));
}

size_t iadp_plus_fit_summarise(plus_fit *fit, const plus_shape *shape,
                               const plus_evidence *evidence, size_t cell) {
    fit->count[cell] = evidence->count[cell];
    if (fit->count[cell] == 0) {
        return 4;
    }
    size_t n = shape->n;
    size_t m = shape->m;
    size_t p = n + m;
    const double *taps = fit->model.taps;
    const double *products = iadp_plus_evidence_cell(evidence, shape->width, cell);
    double *sums = &fit->summaries[summary_offset(shape, cell)];
    for (size_t column = 0; column < 2 * n; column++) {
        double *row = &sums[(column < n ? column : column + m) * p];
        for (size_t b = 0; b < p; b++) {
            row[b] = b < n ? plus_packed(products, column, b)
                           : with_input(shape, taps, products, column, b - n);
        }
    }
    for (size_t j = 0; j < m; j++) {
        double *row = &sums[(n + j) * p];
        for (size_t b = 0; b < p; b++) {
            row[b] = b < n ? sums[b * p + n + j] : 0;
            for (size_t k = 0; b >= n && k < PLUS_TAPS; k++) {
                if (taps[k] != 0) {
                    row[b] += taps[k] * with_input(shape, taps, products, 2 * n + k * m + j, b - n);
                }
            }
        }
    }
    for (size_t i = 0; i < n; i++) {
        sums[(p + n) * p + i] = plus_packed(products, n + i, n + i);
    }
    fit->worth[cell] = worth_of(shape, evidence, cell);
    return 6 * n * n + 60 * p * m;
}

double iadp_plus_fit_weight(const plus_fit *fit, size_t equation, size_t cell) {
    double variance = fit->variance[equation][cell];
    return fit->count[cell] > 0 && variance > 0 ? fit->worth[cell] / variance : 0;
}

/* Sets up and solves the normal equations for the change from the prior, which is left in `prior`.
 */
static bool regress(plus_fit *fit, const plus_shape *shape, size_t i, double *prior) {
    size_t p = shape->n + shape->m;
    plus_regression *regression = &fit->regression;
    iadp_pack(iadp_pack(prior, &fit->prior.A[i * shape->n], shape->n), &fit->prior.B[i * shape->m],
              shape->m);
    iadp_plus_regression_clear(regression, p);
    for (size_t cell = 0; cell < PLUS_CELLS; cell++) {
        double weight = iadp_plus_fit_weight(fit, i, cell);
        if (weight > 0) {
            summary sums = summary_of(fit, shape, cell, i);
            iadp_add_scaled(p * p, weight, sums.zz, regression->information);
            iadp_add_scaled(p, weight, sums.zy, regression->moment);
        }
    }
    for (size_t a = 0; a < p; a++) {
        regression->moment[a] -= iadp_dot(p, &regression->information[a * p], prior);
    }
    return iadp_plus_regression_solve(regression);
}

/* What a cell with few increments is assumed to have, and as how many increments that counts. */
typedef struct {
    double variance, count;
} expectation;

static expectation expected(const double *variance, size_t cell, double freedom, double power) {
    size_t level = cell % PLUS_LEVELS;
    if (level == 0) {
        double before = cell > 0 ? variance[cell - PLUS_LEVELS] : 0;
        return (expectation){before > 0 ? before : power, fmax(4 - freedom, 0)};
    }
    double finer = variance[cell - 1];
    if (finer == 0) {
        return (expectation){power, 2};
    }
    /* White noise falls eightfold from one level to the next, and differenced noise 32-fold. */
    double trend = level > 1 && variance[cell - 2] > 0 ? finer / variance[cell - 2] : 0.25;
    return (expectation){finer * iadp_clamp(trend, 1.0 / 16, 4), 2};
}

/* A sensor that seldom changes its count hides small motions rather than showing their absence. */
static double hidden_by_quantum(const plus_fit *fit, const plus_shape *shape, size_t i,
                                size_t cell) {
    size_t finest = cell - cell % PLUS_LEVELS;
    double rate = fit->quantum[i] / shape->step;
    double rounding = rate * rate / 2;
    if (fit->count[finest] > 0 &&
        summary_of(fit, shape, finest, i).yy > fit->count[finest] * rounding / 2) {
        return 0;
    }
    return ldexp(rounding, -3 * (int)(cell % PLUS_LEVELS));
}

static double residual_variance(const plus_fit *fit, const plus_shape *shape, size_t i, size_t cell,
                                const double *theta) {
    size_t p = shape->n + shape->m;
    summary sums = summary_of(fit, shape, cell, i);
    double count = fit->count[cell];
    double squares =
        sums.yy - 2 * iadp_dot(p, theta, sums.zy) + iadp_quadratic_form(p, sums.zz, theta);
    double terms = sums.yy;
    for (size_t a = 0; a < p; a++) {
        terms += theta[a] * theta[a] * sums.zz[a * p + a];
    }
    double leverage =
        iadp_plus_fit_weight(fit, i, cell) * iadp_dot(p * p, fit->regression.covariance, sums.zz);
    double freedom = iadp_clamp(count - leverage, 0, count);
    expectation guess = expected(fit->variance[i], cell, freedom, sums.yy / count);
    double variance = (fmax(squares, 0) + guess.count * guess.variance) / (freedom + guess.count);
    return fmax(fmax(variance, PRECISION * terms / count), hidden_by_quantum(fit, shape, i, cell));
}

static size_t regression_work(const plus_fit *fit, const plus_shape *shape, size_t passes) {
    size_t p = shape->n + shape->m;
    size_t work = 3 * p * p * (p + 8);
    for (size_t cell = 0; cell < PLUS_CELLS; cell++) {
        work += fit->count[cell] > 0 ? passes * (p * p + 40) : 8;
    }
    return work;
}

size_t iadp_plus_fit_reweigh(plus_fit *fit, const plus_shape *shape, size_t equation) {
    size_t p = shape->n + shape->m;
    double theta[PLUS_MAX_REGRESSORS];
    if (regress(fit, shape, equation, theta)) {
        iadp_add_scaled(p, 1, fit->regression.solution, theta);
        for (size_t cell = 0; cell < PLUS_CELLS; cell++) {
            fit->variance[equation][cell] =
                fit->count[cell] > 0 ? residual_variance(fit, shape, equation, cell, theta) : 0;
        }
    }
    return regression_work(fit, shape, 4);
}

static void set_equation(plus_model *model, const plus_shape *shape, size_t i,
                         const double *theta) {
    iadp_unpack(iadp_unpack(theta, &model->A[i * shape->n], shape->n), &model->B[i * shape->m],
                shape->m);
}

size_t iadp_plus_fit_conclude(plus_fit *fit, const plus_shape *shape, size_t equation) {
    size_t p = shape->n + shape->m;
    plus_regression *regression = &fit->regression;
    double theta[PLUS_MAX_REGRESSORS];
    double rival[PLUS_MAX_REGRESSORS];
    if (regress(fit, shape, equation, theta)) {
        fit->independence[equation] =
            iadp_plus_regression_independence(regression, &fit->rank[equation]);
        iadp_plus_regression_draw(regression, &fit->random, rival);
        iadp_plus_regression_prune(regression, SIGNIFICANT, false);
        iadp_add_scaled(p, 1, regression->solution, theta);
        iadp_add_scaled(p, 1, theta, rival);
        set_equation(&fit->model, shape, equation, theta);
        set_equation(&fit->rival, shape, equation, rival);
    }
    return regression_work(fit, shape, 1) + 3 * p * p * p;
}

void iadp_plus_fit_spread(const plus_fit *fit, const plus_shape *shape, double *spread) {
    size_t p = shape->n + shape->m;
    memset(spread, 0, shape->n * sizeof *spread);
    for (size_t cell = 0; cell < PLUS_CELLS; cell++) {
        for (size_t i = 0; fit->count[cell] > 0 && i < shape->n; i++) {
            spread[i] += summary_of(fit, shape, cell, i).zz[i * p + i] / fit->count[cell];
        }
    }
}
