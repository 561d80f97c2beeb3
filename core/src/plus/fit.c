#include "fit.h"

#include "numbers.h"
#include "random.h"

/* A cell is worth no more increments than leave its bias this far, squared, within its error. */
static const double BIAS_MARGIN = 4;
/* The edges count in full only with well over this many increments for each regressor. */
static const double EDGE_INCREMENTS = 4;
/* The mean's variance beside the coarsest level's; and, squared, the deviations that show a load.
 */
static const double MEAN_VARIANCE = 0.1, EVIDENT_LOAD = 9;

void iadp_plus_fit_begin(plus_fit *fit, const plus_model *prior) {
    fit->prior = *prior;
    fit->model = *prior;
    memset(fit->residuals, 0, sizeof fit->residuals);
    memset(fit->summaries.count, 0, sizeof fit->summaries.count);
}

/* The power that a cell's residuals, fed back through the gain, put into input j. */
static double echo_of(const plus_fit *fit, const plus_shape *shape, size_t cell, size_t j) {
    double time = ldexp(shape->step / 2, (int)(cell % PLUS_LEVELS));
    double turn = time * iadp_plus_bandwidth(shape->n, shape->m, fit->K, fit->model.B);
    double echo = 0;
    for (size_t i = 0; i < shape->n; i++) {
        const double *variance = fit->residuals[i].variance;
        double gain = fit->K[j * shape->n + i] * time;
        echo += gain * gain * variance[cell - (variance[cell] == 0 && cell % PLUS_LEVELS > 0)];
    }
    return echo / (1 + turn * turn);
}

/* Noise that feedback passes into the input is correlated with the residual, most of all at the
 * fine levels. The bias from that does not average out, so it caps what a cell can tell. */
static double worth_of(const plus_fit *fit, const plus_shape *shape, const plus_evidence *evidence,
                       size_t cell) {
    size_t epoch = cell / PLUS_LEVELS;
    double rows = fmax(evidence->count[epoch * PLUS_LEVELS], 1);
    double span = (double)(1U << (cell % PLUS_LEVELS));
    const double *products = iadp_plus_evidence_cell(evidence, shape->width, cell);
    double echoed = 0;
    for (size_t j = 0; j < shape->m; j++) {
        size_t column = 2 * shape->n + j;
        double power = plus_packed(products, column, column) / evidence->count[cell];
        double echo =
            fmax(echo_of(fit, shape, cell, j), evidence->echo[epoch][j] / rows * 1.5 / span);
        echoed = power > 0 ? fmax(echoed, fmin(echo / power, 1)) : echoed;
    }
    return 1 / (1 + BIAS_MARGIN * evidence->count[cell] * echoed * fmin(1, 4 / (span * span)));
}

size_t iadp_plus_fit_summarise(plus_fit *fit, const plus_shape *shape,
                               const plus_evidence *evidence, size_t cell) {
    size_t work = iadp_plus_summarise(&fit->summaries, shape, evidence, fit->model.taps, cell);
    if (evidence->count[cell] == 0) {
        fit->worth[cell] = 0;
        return work;
    }
    fit->worth[cell] = worth_of(fit, shape, evidence, cell);
    return work + 4 * shape->n * shape->m * (shape->m + 2);
}

double iadp_plus_fit_edge_weight(const plus_fit *fit, size_t equation, size_t cell) {
    double variance = fit->residuals[equation].variance[cell];
    return variance > 0 ? fit->worth[cell] / variance : 0;
}

static double weight_of(const plus_fit *fit, size_t i, size_t cell) {
    double variance = fit->residuals[i].coherent[cell];
    return variance > 0 ? fit->worth[cell] / variance : 0;
}

/* A smooth residual does not blur the input's edges, so they get back the weight that it took. */
static void add_cell(plus_regression *regression, const plus_shape *shape, const plus_summary *sums,
                     double weight, double edge_weight) {
    size_t n = shape->n;
    size_t m = shape->m;
    size_t p = n + m;
    iadp_add_scaled(p * p, weight, sums->zz, regression->information);
    iadp_add_scaled(p, weight, sums->zy, regression->moment);
    double share = 1 - EDGE_INCREMENTS * (double)p / sums->count;
    for (size_t j = 0; share > 0 && edge_weight > weight && j < m; j++) {
        double extra = share * (edge_weight - weight);
        iadp_add_scaled(m, extra, &sums->edge_uu[j * m], &regression->information[(n + j) * p + n]);
        regression->moment[n + j] += extra * sums->edge_uy[j];
    }
}

/* Solves for the change from the prior. */
static void regress(plus_fit *fit, const plus_shape *shape, size_t i) {
    size_t p = shape->n + shape->m;
    plus_regression *regression = &fit->regression;
    iadp_pack(iadp_pack(fit->theta, &fit->prior.A[i * shape->n], shape->n),
              &fit->prior.B[i * shape->m], shape->m);
    iadp_plus_regression_clear(regression, p);
    for (size_t cell = 0; cell < PLUS_CELLS; cell++) {
        double weight = weight_of(fit, i, cell);
        if (weight > 0) {
            plus_summary sums = iadp_plus_summary(&fit->summaries, shape, cell, i);
            add_cell(regression, shape, &sums, weight, iadp_plus_fit_edge_weight(fit, i, cell));
        }
    }
    for (size_t a = 0; a < p; a++) {
        regression->moment[a] -= iadp_dot(p, &regression->information[a * p], fit->theta);
    }
    fit->solved = iadp_plus_regression_solve(regression);
}

static void coefficients_of(const plus_fit *fit, double *theta) {
    iadp_pack(theta, fit->theta, fit->regression.size);
    iadp_add_scaled(fit->regression.size, 1, fit->regression.solution, theta);
}

static void reweigh(plus_fit *fit, const plus_shape *shape, size_t i) {
    size_t p = shape->n + shape->m;
    double theta[PLUS_MAX_REGRESSORS];
    coefficients_of(fit, theta);
    for (size_t cell = 0; cell < PLUS_CELLS; cell++) {
        if (fit->summaries.count[cell] == 0) {
            fit->residuals[i].variance[cell] = 0;
            continue;
        }
        plus_summary sums = iadp_plus_summary(&fit->summaries, shape, cell, i);
        double leverage =
            weight_of(fit, i, cell) * iadp_dot(p * p, fit->regression.covariance, sums.zz);
        iadp_plus_residuals_measure(&fit->residuals[i], shape, cell, &sums, theta, leverage);
    }
    iadp_plus_residuals_finish(&fit->residuals[i]);
}

/* Early on, the mean tells far more than the increments do, if there is no load. */
static void presume_no_load(plus_fit *fit, const plus_shape *shape, size_t i) {
    size_t n = shape->n;
    size_t p = n + shape->m;
    plus_regression *regression = &fit->regression;
    double z[PLUS_MAX_REGRESSORS];
    iadp_pack(iadp_pack(z, fit->mean, n), &fit->mean[2 * n], shape->m);
    double target = fit->mean[n + i] - iadp_dot(p, z, fit->theta);
    double load = target - iadp_dot(p, z, regression->solution);
    double variance = MEAN_VARIANCE * iadp_plus_residuals_coarsest(&fit->residuals[i]);
    fit->load_variance[i] = variance + iadp_quadratic_form(p, regression->covariance, z);
    if (variance > 0 && load * load <= EVIDENT_LOAD * fit->load_variance[i]) {
        for (size_t a = 0; a < p; a++) {
            iadp_add_scaled(p, z[a] / variance, z, &regression->information[a * p]);
        }
        iadp_add_scaled(p, target / variance, z, regression->moment);
        fit->solved = iadp_plus_regression_solve(regression);
    }
    fit->independence[i] = iadp_plus_regression_independence(regression, &fit->rank[i]);
}

/* Where no one model suits all cells, how far each pulls the solution adds to the error. */
static void draw_error(plus_fit *fit, const plus_shape *shape, size_t i) {
    size_t p = shape->n + shape->m;
    plus_regression *regression = &fit->regression;
    double theta[PLUS_MAX_REGRESSORS];
    double scatter[PLUS_MAX_REGRESSORS * PLUS_MAX_REGRESSORS];
    memset(scatter, 0, p * p * sizeof *scatter);
    coefficients_of(fit, theta);
    iadp_plus_regression_draw(regression, &fit->random, fit->error);
    for (size_t cell = 0; cell < PLUS_CELLS; cell++) {
        double weight = weight_of(fit, i, cell);
        if (weight == 0) {
            continue;
        }
        plus_summary sums = iadp_plus_summary(&fit->summaries, shape, cell, i);
        double pull[PLUS_MAX_REGRESSORS] = {0};
        for (size_t a = 0; a < p; a++) {
            double score = weight * (sums.zy[a] - iadp_dot(p, &sums.zz[a * p], theta));
            iadp_add_scaled(p, score, &regression->covariance[a * p], pull);
        }
        for (size_t a = 0; a < p; a++) {
            iadp_add_scaled(p, pull[a], pull, &scatter[a * p]);
        }
        iadp_add_scaled(p, plus_sign(&fit->random), pull, fit->error);
    }
    iadp_add_scaled(p * p, 1, scatter, regression->covariance);
}

static void set_equation(plus_model *model, const plus_shape *shape, size_t i,
                         const double *theta) {
    iadp_unpack(iadp_unpack(theta, &model->A[i * shape->n], shape->n), &model->B[i * shape->m],
                shape->m);
}

static void conclude(plus_fit *fit, const plus_shape *shape, size_t i) {
    double theta[PLUS_MAX_REGRESSORS];
    iadp_plus_regression_simplify(&fit->regression, fit->significant);
    coefficients_of(fit, theta);
    set_equation(&fit->model, shape, i, theta);
    iadp_add_scaled(shape->n + shape->m, 1, fit->error, theta);
    set_equation(&fit->rival, shape, i, theta);
}

size_t iadp_plus_fit_step(plus_fit *fit, const plus_shape *shape, size_t equation, size_t step) {
    /* Each with its passes over the cells, and its solutions of the normal equations. */
    static const struct {
        void (*take)(plus_fit *fit, const plus_shape *shape, size_t i);
        size_t passes, solutions;
    } STEPS[PLUS_FIT_STEPS] = {{regress, 1, 1},    {reweigh, 3, 0}, {regress, 1, 1},
                               {reweigh, 3, 0},    {regress, 1, 1}, {presume_no_load, 0, 1},
                               {draw_error, 4, 0}, {conclude, 0, 4}};
    if (fit->solved || STEPS[step].take == regress) {
        STEPS[step].take(fit, shape, equation);
    }
    size_t p = shape->n + shape->m;
    size_t cells = 0;
    for (size_t cell = 0; cell < PLUS_CELLS; cell++) {
        cells += fit->summaries.count[cell] > 0;
    }
    return 500 + STEPS[step].passes * cells * (p * p + 50) +
           STEPS[step].solutions * 2 * p * p * (p + 14);
}
