#include "dynamics.h"

#include <string.h>

/* A power of two, so that the differences of a linear model are exact. */
static const double nudge = 0x1p-26;

static void runge_kutta(const sim_model *model, const sim_physics *physics, double h,
                        const double *u, double *x) {
    const size_t order = model->n + model->hidden;
    const double reach[3] = {h / 2, h / 2, h};
    double slope[4][SIM_MAX_ORDER], trial[SIM_MAX_ORDER];
    model->derivative(physics, x, u, slope[0]);
    for (size_t stage = 0; stage < 3; stage++) {
        for (size_t i = 0; i < order; i++) {
            trial[i] = x[i] + reach[stage] * slope[stage][i];
        }
        model->derivative(physics, trial, u, slope[stage + 1]);
    }
    for (size_t i = 0; i < order; i++) {
        x[i] += h / 6 * (slope[0][i] + 2 * slope[1][i] + 2 * slope[2][i] + slope[3][i]);
    }
}

bool sim_step(const sim_model *model, const sim_physics *physics, double h, const double *u,
              double *x) {
    bool finite = true;
    if (model->step != NULL) {
        finite = model->step(physics, h, u, x);
    } else {
        runge_kutta(model, physics, h, u, x);
    }
    for (size_t i = 0; i < model->n + model->hidden; i++) {
        finite = finite && isfinite(x[i]);
    }
    return finite;
}

/* The first `rows` derivatives at the origin, by the first `cols` inputs or states. */
static void jacobian(const sim_model *model, const sim_physics *physics, bool by_input, size_t rows,
                     size_t cols, double *matrix) {
    double x[SIM_MAX_ORDER] = {0}, u[IADP_MAX_INPUTS] = {0};
    double *varied = by_input ? u : x;
    for (size_t j = 0; j < cols; j++) {
        double above[SIM_MAX_ORDER], below[SIM_MAX_ORDER];
        varied[j] = nudge;
        model->derivative(physics, x, u, above);
        varied[j] = -nudge;
        model->derivative(physics, x, u, below);
        varied[j] = 0;
        for (size_t i = 0; i < rows; i++) {
            matrix[i * cols + j] = (above[i] - below[i]) / (2 * nudge);
        }
    }
}

/* Divides the matrix by the sum of its magnitudes, unless that is 0, and returns the sum. */
static double normalise(size_t count, double *matrix) {
    double norm = 0;
    for (size_t k = 0; k < count; k++) {
        norm += fabs(matrix[k]);
    }
    for (size_t k = 0; k < count && norm > 0; k++) {
        matrix[k] /= norm;
    }
    return norm;
}

static void square(size_t n, double *matrix) {
    double product[SIM_MAX_ORDER * SIM_MAX_ORDER] = {0};
    for (size_t i = 0; i < n; i++) {
        for (size_t k = 0; k < n; k++) {
            for (size_t j = 0; j < n; j++) {
                product[i * n + j] += matrix[i * n + k] * matrix[k * n + j];
            }
        }
    }
    memcpy(matrix, product, n * n * sizeof *matrix);
}

/* |A^64| ^ (1/64) bounds the largest eigenvalue closely, however the states are scaled. */
static double spectral_radius(size_t n, double *matrix) {
    double radius = normalise(n * n, matrix);
    for (int power = 2; power <= 64; power *= 2) {
        square(n, matrix);
        radius *= pow(normalise(n * n, matrix), 1.0 / power);
    }
    return radius;
}

double sim_longest_step(const sim_model *model, const sim_physics *physics) {
    if (model->step != NULL) {
        return model->max_step;
    }
    const size_t order = model->n + model->hidden;
    double A[SIM_MAX_ORDER * SIM_MAX_ORDER] = {0};
    jacobian(model, physics, false, order, order, A);
    /* At a fifth of a time constant, a step of RK4 errs by three parts in a million. */
    return fmin(model->max_step, 0.2 / spectral_radius(order, A));
}

bool sim_linearise(const sim_model *model, const sim_physics *physics, double *A, double *B) {
    if (model->linearise != NULL) {
        model->linearise(physics, A, B);
        return true;
    }
    jacobian(model, physics, false, model->n, model->n, A);
    jacobian(model, physics, true, model->n, model->m, B);

    const double origin[SIM_MAX_ORDER] = {0};
    double drift[SIM_MAX_ORDER];
    model->derivative(physics, origin, origin, drift);
    return model->hidden == 0 && normalise(model->n, drift) < 1e-9;
}
