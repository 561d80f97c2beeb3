#include "fit.h"

#include "numbers.h"
#include "random.h"

/* A cell is worth no more increments than leave its bias this far, squared, within its error. */
static const double BIAS_MARGIN = 4;
/* The edges count in full only with well over this many increments for each regressor. */
static const double EDGE_INCREMENTS = 4;
/* The standard deviations, squared, at which a mean shows a load. */
static const double EVIDENT_LOAD = 9;
/* Curvature may hide in a mean, where no increment shows it, as this share of each term. */
static const double MEAN_BEND = 0.04;

/* A plant seldom gains a term that it did not have: a change of this many times the prior value
 * must be that many times more significant. */
static const double NOVEL = 5, NOVELTY = 3;

void iadp_plus_fit_begin(plus_fit *fit, const plus_model *prior) {
    fit->prior = *prior;
    fit->model = *prior;
    fit->contradiction = 0;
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

/* Solves for the change from theta that the cells from `first` on call for. */
static void solve_from(plus_fit *fit, const plus_shape *shape, size_t i, size_t first) {
    size_t p = shape->n + shape->m;
    plus_regression *regression = &fit->regression;
    iadp_plus_regression_clear(regression, p);
    for (size_t cell = first; cell < PLUS_CELLS; cell++) {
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

static void regress(plus_fit *fit, const plus_shape *shape, size_t i) {
    iadp_pack(iadp_pack(fit->theta, &fit->prior.A[i * shape->n], shape->n),
              &fit->prior.B[i * shape->m], shape->m);
    solve_from(fit, shape, i, 0);
}

static void coefficients_of(const plus_fit *fit, double *theta) {
    iadp_pack(theta, fit->theta, fit->regression.size);
    iadp_add_scaled(fit->regression.size, 1, fit->regression.solution, theta);
}

/* How far the later epochs on their own would move the solution. */
static void challenge(plus_fit *fit, const plus_shape *shape, size_t i) {
    plus_regression *regression = &fit->regression;
    iadp_add_scaled(regression->size, 1, regression->solution, fit->theta);
    solve_from(fit, shape, i, PLUS_LEVELS);
    double score =
        fit->solved ? iadp_dot(regression->size, regression->moment, regression->solution) : 0;
    fit->contradiction = fmax(i > 0 ? fit->contradiction : 0, score / (double)regression->size);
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

/* A state that has hardly moved can take any coefficient, which would imply a vast load at the
 * setpoint. This is the square of a plausible one: as large as the rates seen, with a tenth of
 * what the inputs can give. */
static double plausible_load(const plus_fit *fit, const plus_shape *shape, size_t i) {
    double theta[PLUS_MAX_REGRESSORS];
    double scale[PLUS_MAX_REGRESSORS];
    coefficients_of(fit, theta);
    iadp_plus_spread(&fit->summaries, shape, scale);
    double sum = pow(fit->means[0].entry[shape->n + i], 2);
    for (size_t a = 0; a < shape->n + shape->m; a++) {
        sum +=
            theta[a] * theta[a] * (a < shape->n ? scale[a] : pow(fit->range[a - shape->n] / 10, 2));
    }
    return sum;
}

/* The increments reach a stretch's longest time scale only late. If there is no load, its mean
 * tells far more. */
static void presume_no_load(plus_fit *fit, const plus_shape *shape, size_t i) {
    size_t n = shape->n;
    size_t p = n + shape->m;
    plus_regression *regression = &fit->regression;
    for (size_t k = PLUS_MEANS; k-- > 0;) {
        const plus_mean *mean = &fit->means[k];
        double z[PLUS_MAX_REGRESSORS];
        iadp_pack(iadp_pack(z, mean->entry, n), &mean->entry[2 * n], shape->m);
        double target = mean->entry[n + i] - iadp_dot(p, z, fit->theta);
        double load = target - iadp_dot(p, z, regression->solution);
        double variance = iadp_plus_residuals_of_mean(&fit->residuals[i], mean->rows);
        double terms = 0;
        for (size_t a = 0; a < p; a++) {
            terms += pow(MEAN_BEND * (fit->theta[a] + regression->solution[a]) * z[a], 2);
        }
        variance += variance > 0 ? terms : 0;
        fit->load_variance[i] = variance + iadp_quadratic_form(p, regression->covariance, z);
        if (variance > 0 && load * load <= EVIDENT_LOAD * fit->load_variance[i]) {
            iadp_plus_regression_observe(regression, z, target, variance);
        } else if (variance > 0 && k == 0) {
            iadp_plus_regression_observe(regression, z, target,
                                         variance + plausible_load(fit, shape, i));
        }
    }
    fit->solved = iadp_plus_regression_solve(regression);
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
    size_t p = shape->n + shape->m;
    double variance[PLUS_MAX_REGRESSORS];
    double deviations[PLUS_MAX_REGRESSORS];
    bool inherited = iadp_plus_model_responds(shape, &fit->prior);
    for (size_t a = 0; a < p; a++) {
        bool novel = inherited && fabs(fit->regression.solution[a]) > NOVEL * fabs(fit->theta[a]);
        deviations[a] = (novel ? NOVELTY : 1) * fit->significant;
        variance[a] = fit->regression.covariance[a * p + a];
    }
    iadp_plus_regression_simplify(&fit->regression, deviations);
    coefficients_of(fit, theta);
    fit->response = i > 0 ? fit->response : 0;
    for (size_t a = shape->n; a < p; a++) {
        fit->response += variance[a] > 0 ? theta[a] * theta[a] / variance[a] : 0;
    }
    set_equation(&fit->model, shape, i, theta);
    iadp_add_scaled(p, 1, fit->error, theta);
    set_equation(&fit->rival, shape, i, theta);
}

size_t iadp_plus_fit_step(plus_fit *fit, const plus_shape *shape, size_t equation, size_t step) {
    /* Each with its passes over the cells, and its solutions of the normal equations. */
    static const struct {
        void (*take)(plus_fit *fit, const plus_shape *shape, size_t i);
        size_t passes, solutions;
    } STEPS[PLUS_FIT_STEPS] = {{regress, 1, 1},         {reweigh, 3, 0},    {regress, 1, 1},
                               {reweigh, 3, 0},         {challenge, 1, 1},  {regress, 1, 1},
                               {presume_no_load, 0, 2}, {draw_error, 4, 0}, {conclude, 0, 4}};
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

double iadp_plus_fit_noisiness(const plus_fit *fit, const plus_shape *shape) {
    double greatest = 0;
    for (size_t i = 0; i < shape->n; i++) {
        greatest = fmax(
            greatest, iadp_plus_residuals_noisiness(&fit->residuals[i], shape, &fit->summaries, i));
    }
    return greatest;
}
