#include "riccati.h"

#include "matrix.h"
#include "numbers.h"

enum {
    STAGE_SIGN,
    STAGE_EXTRACT,
    STAGE_STABILITY,
    STAGE_SOLVED,
    STAGE_FAILED
};

enum {
    BALANCING_PASSES = 8,
    MAX_ITERATIONS = 50
};

/* Newton's iteration squares the error, so a change this small leaves only rounding. */
static const double SETTLED = 1e-7;
static const double RESIDUAL_ALLOWED = 1e-5;

/* The power of two by which to stretch state i, so that the entries of the Hamiltonian which grow
 * with it weigh as much as those which shrink. */
static double balancing_factor(const iadp_riccati *s, size_t i) {
    size_t n = s->n;
    double growing = 0;
    double shrinking = 0;
    for (size_t j = 0; j < n; j++) {
        growing += fabs(s->Q[i * n + j]) + (j != i ? fabs(s->A[j * n + i]) : 0);
        shrinking += fabs(s->G[i * n + j]) + (j != i ? fabs(s->A[i * n + j]) : 0);
    }
    double ratio = shrinking / growing;
    /* A fourth root, since the diagonals of Q and G go with the factor's square. */
    return isnormal(ratio) ? ldexp(1, ilogb(ratio) / 4) : 1;
}

static void stretch_state(iadp_riccati *s, size_t i, double factor) {
    size_t n = s->n;
    s->scale[i] *= factor;
    for (size_t j = 0; j < n; j++) {
        s->A[i * n + j] /= factor;
        s->A[j * n + i] *= factor;
        s->G[i * n + j] /= factor;
        s->G[j * n + i] /= factor;
        s->Q[i * n + j] *= factor;
        s->Q[j * n + i] *= factor;
    }
}

static void balance(iadp_riccati *s) {
    for (size_t i = 0; i < s->n; i++) {
        s->scale[i] = 1;
    }
    bool changed = true;
    for (int pass = 0; changed && pass < BALANCING_PASSES; pass++) {
        changed = false;
        for (size_t i = 0; i < s->n; i++) {
            double factor = balancing_factor(s, i);
            if (factor != 1) {
                stretch_state(s, i, factor);
                changed = true;
            }
        }
    }
}

static void begin(iadp_riccati *solver, size_t n, size_t m, const double *A, const double *B,
                  const double *Q, const double *R) {
    solver->n = n;
    solver->m = m;
    solver->stage = STAGE_SIGN;
    solver->iterations = 0;
    memcpy(solver->A, A, n * n * sizeof *A);
    memcpy(solver->Q, Q, n * n * sizeof *Q);
    for (size_t j = 0; j < m; j++) {
        for (size_t i = 0; i < n; i++) {
            solver->RB[j * n + i] = B[i * m + j] / R[j];
        }
    }
    iadp_matrix_multiply(n, m, n, B, solver->RB, solver->G);
    balance(solver);
    for (size_t i = 0; i < n; i++) {
        double *upper = &solver->Z[i * 2 * n];
        double *lower = &solver->Z[(n + i) * 2 * n];
        for (size_t j = 0; j < n; j++) {
            upper[j] = solver->A[i * n + j];
            upper[n + j] = -solver->G[i * n + j];
            lower[j] = -solver->Q[i * n + j];
            lower[n + j] = -solver->A[j * n + i];
        }
    }
}

/* One Newton step of Z towards its sign, scaled by the determinant. Returns the relative change,
 * which is NaN when no sign is in sight. */
static double sign_step(iadp_riccati *s, size_t order) {
    double *inverse = s->work[1];
    memcpy(s->work[0], s->Z, order * order * sizeof *s->Z);
    iadp_matrix_identity(order, inverse);
    double log_determinant = iadp_matrix_solve(order, order, order, s->work[0], inverse);
    if (!isfinite(log_determinant) || ++s->iterations > MAX_ITERATIONS) {
        return NAN;
    }
    double grow = exp(log_determinant / (double)order);
    double shrink = 1 / grow;
    double change = 0;
    double size = 0;
    for (size_t i = 0; i < order * order; i++) {
        double next = (shrink * s->Z[i] + grow * inverse[i]) / 2;
        change += fabs(next - s->Z[i]);
        size += fabs(next);
        s->Z[i] = next;
    }
    return change / size;
}

/* The stable subspace is spanned by [I; P], so (sign + I) [I; P] = 0. */
static bool extract_solution(iadp_riccati *s) {
    size_t n = s->n;
    double *left = s->work[0];
    double *right = s->work[1];
    for (size_t i = 0; i < 2 * n; i++) {
        for (size_t j = 0; j < n; j++) {
            left[i * n + j] = s->Z[i * 2 * n + n + j] + (i == n + j ? 1 : 0);
            right[i * n + j] = -s->Z[i * 2 * n + j] - (i == j ? 1 : 0);
        }
    }
    if (!isfinite(iadp_matrix_solve(2 * n, n, n, left, right))) {
        return false;
    }
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++) {
            s->P[i * n + j] = (right[i * n + j] + right[j * n + i]) / 2;
        }
    }
    return true;
}

/* Checks the residual, and leaves the closed loop A - GP in Z. */
static bool fits_equation(iadp_riccati *s) {
    size_t n = s->n;
    double *PA = s->work[0];
    double *PGP = s->work[1];
    iadp_matrix_multiply(n, n, n, s->G, s->P, s->Z);
    iadp_matrix_multiply(n, n, n, s->P, s->Z, PGP);
    iadp_matrix_multiply(n, n, n, s->P, s->A, PA);
    double residual = 0;
    double size = 0;
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++) {
            size_t at = i * n + j;
            residual += fabs(PA[at] + PA[j * n + i] - PGP[at] + s->Q[at]);
            size += 2 * fabs(PA[at]) + fabs(PGP[at]) + fabs(s->Q[at]);
            s->Z[at] = s->A[at] - s->Z[at];
        }
    }
    return isfinite(size) && residual <= RESIDUAL_ALLOWED * size;
}

/* The trace of a sign counts the unstable eigenvalues, less the stable ones. */
static bool sign_is_negative(const iadp_riccati *s) {
    double trace = 0;
    for (size_t i = 0; i < s->n; i++) {
        trace += s->Z[i * s->n + i];
    }
    return trace < 1 - (double)s->n;
}

static void publish(iadp_riccati *s) {
    size_t n = s->n;
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++) {
            s->P[i * n + j] /= s->scale[i] * s->scale[j];
        }
    }
    iadp_matrix_multiply(s->m, n, n, s->RB, s->P, s->K);
}

static int next_stage(iadp_riccati *s) {
    if (s->stage == STAGE_EXTRACT) {
        s->iterations = 0;
        return extract_solution(s) && fits_equation(s) ? STAGE_STABILITY : STAGE_FAILED;
    }
    double change = sign_step(s, s->stage == STAGE_SIGN ? 2 * s->n : s->n);
    if (isnan(change)) {
        return STAGE_FAILED;
    }
    if (change > SETTLED) {
        return s->stage;
    }
    if (s->stage == STAGE_SIGN) {
        return STAGE_EXTRACT;
    }
    publish(s);
    return sign_is_negative(s) ? STAGE_SOLVED : STAGE_FAILED;
}

bool iadp_riccati_solve(iadp_riccati *solver, size_t n, size_t m, const double *A, const double *B,
                        const double *Q, const double *R) {
    begin(solver, n, m, A, B, Q, R);
    while (solver->stage < STAGE_SOLVED) {
        solver->stage = next_stage(solver);
    }
    return solver->stage == STAGE_SOLVED;
}
