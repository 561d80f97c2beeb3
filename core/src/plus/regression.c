#include "regression.h"

#include "matrix.h"
#include "numbers.h"
#include "random.h"

enum {
    CAPACITY = PLUS_MAX_REGRESSORS * PLUS_MAX_REGRESSORS
};

/* Added to the diagonal, in proportion, to cover the rounding in sums of products. */
static const double RIDGE = 1e-14;
static const double LARGEST_RIDGE = 1e-6;

void iadp_plus_regression_clear(plus_regression *regression, size_t size) {
    regression->size = size;
    memset(regression->information, 0, size * size * sizeof(double));
    memset(regression->moment, 0, size * sizeof(double));
}

/* Factors the information of the regressors in use; the others get rows of the identity. */
static bool factor(const plus_regression *regression, const bool *used, double *L) {
    size_t p = regression->size;
    double ridge = RIDGE;
    while (ridge <= LARGEST_RIDGE) {
        for (size_t a = 0; a < p; a++) {
            for (size_t b = 0; b < a; b++) {
                L[a * p + b] = used[a] && used[b] ? regression->information[a * p + b] : 0;
            }
            L[a * p + a] = used[a] ? regression->information[a * p + a] * (1 + ridge) : 1;
        }
        if (iadp_cholesky(p, L)) {
            return true;
        }
        ridge *= 100;
    }
    return false;
}

static bool solve_for(plus_regression *regression, const bool *used, double *L) {
    if (!factor(regression, used, L)) {
        return false;
    }
    for (size_t a = 0; a < regression->size; a++) {
        regression->solution[a] = used[a] ? regression->moment[a] : 0;
    }
    iadp_cholesky_solve(regression->size, L, regression->solution);
    return iadp_all_finite(regression->size, regression->solution);
}

static void find_moved(const plus_regression *regression, bool *moved) {
    for (size_t a = 0; a < regression->size; a++) {
        moved[a] = regression->information[a * regression->size + a] > 0;
    }
}

bool iadp_plus_regression_solve(plus_regression *regression) {
    size_t p = regression->size;
    bool used[PLUS_MAX_REGRESSORS] = {0};
    double L[CAPACITY];
    find_moved(regression, used);
    if (!solve_for(regression, used, L)) {
        return false;
    }
    memset(regression->covariance, 0, p * p * sizeof(double));
    for (size_t a = 0; a < p; a++) {
        if (used[a]) {
            regression->covariance[a * p + a] = 1;
            iadp_cholesky_solve(p, L, &regression->covariance[a * p]);
        }
    }
    return iadp_all_finite(p * p, regression->covariance);
}

void iadp_plus_regression_observe(plus_regression *regression, const double *z, double target,
                                  double variance) {
    size_t p = regression->size;
    double reach[PLUS_MAX_REGRESSORS];
    for (size_t a = 0; a < p; a++) {
        reach[a] = iadp_dot(p, &regression->covariance[a * p], z);
    }
    double total = variance + iadp_dot(p, z, reach);
    iadp_add_scaled(p, (target - iadp_dot(p, z, regression->solution)) / total, reach,
                    regression->solution);
    iadp_add_scaled(p, target / variance, z, regression->moment);
    for (size_t a = 0; a < p; a++) {
        iadp_add_scaled(p, z[a] / variance, z, &regression->information[a * p]);
        iadp_add_scaled(p, -reach[a] / total, reach, &regression->covariance[a * p]);
    }
}

/* The coefficient that falls furthest short of its deviations; the size if none does. */
static size_t weakest(const plus_regression *regression, const bool *used, const double *covariance,
                      const double *deviations) {
    size_t p = regression->size;
    size_t found = p;
    double lowest = 1;
    for (size_t a = 0; a < p; a++) {
        double variance = covariance[a * p + a];
        double score = fabs(regression->solution[a]) / deviations[a];
        if (used[a] && variance > 0 && score < lowest * sqrt(variance)) {
            lowest = score / sqrt(variance);
            found = a;
        }
    }
    return found;
}

/* Gives each coefficient a prior as wide as its own estimate. Regressors that move together then
 * share their effect, and one that has hardly moved gets none. */
static void shrink(plus_regression *regression) {
    static const double STRENGTH = 3, UNCERTAIN_SHARE = 0.3;
    static const int ROUNDS = 3;
    size_t p = regression->size;
    double diagonal[PLUS_MAX_REGRESSORS];
    for (size_t a = 0; a < p; a++) {
        diagonal[a] = regression->information[a * p + a];
    }
    bool solved = true;
    for (int round = 0; solved && round < ROUNDS; round++) {
        for (size_t a = 0; a < p; a++) {
            double value = regression->solution[a];
            double width = value * value + UNCERTAIN_SHARE * regression->covariance[a * p + a];
            regression->information[a * p + a] = diagonal[a] + (width > 0 ? STRENGTH / width : 0);
        }
        solved = iadp_plus_regression_solve(regression);
    }
}

void iadp_plus_regression_simplify(plus_regression *regression, const double *deviations) {
    shrink(regression);
    size_t p = regression->size;
    bool used[PLUS_MAX_REGRESSORS] = {0};
    double covariance[CAPACITY];
    find_moved(regression, used);
    memcpy(covariance, regression->covariance, p * p * sizeof(double));
    size_t k = 0;
    while ((k = weakest(regression, used, covariance, deviations)) < p) {
        used[k] = false;
        for (size_t a = 0; a < p; a++) {
            if (used[a]) {
                double share = -covariance[a * p + k] / covariance[k * p + k];
                regression->solution[a] += share * regression->solution[k];
                iadp_add_scaled(p, share, &covariance[k * p], &covariance[a * p]);
            }
        }
    }
    /* Those updates lose digits where regressors nearly coincide, so they only choose. */
    if (!solve_for(regression, used, covariance)) {
        memset(regression->solution, 0, p * sizeof(double));
    }
}

void iadp_plus_regression_draw(const plus_regression *regression, uint64_t *random, double *error) {
    size_t p = regression->size;
    bool used[PLUS_MAX_REGRESSORS] = {0};
    double L[CAPACITY];
    find_moved(regression, used);
    memset(error, 0, p * sizeof *error);
    if (!factor(regression, used, L)) {
        return;
    }
    for (size_t a = p; a-- > 0;) {
        error[a] = used[a] ? (error[a] + plus_sign(random)) / L[a * p + a] : 0;
        iadp_add_scaled(a, -error[a], &L[a * p], error);
    }
}

double iadp_plus_regression_independence(const plus_regression *regression, size_t *rank) {
    static const double DISTINCT = 1e-6;
    size_t p = regression->size;
    double least = 1;
    *rank = 0;
    for (size_t a = 0; a < p; a++) {
        double inflation = regression->information[a * p + a] * regression->covariance[a * p + a];
        double sine = inflation > 0 ? 1 / sqrt(inflation) : 0;
        least = fmin(least, sine);
        *rank += sine > DISTINCT;
    }
    return least;
}
