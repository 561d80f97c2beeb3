#include "loop.h"

#include "matrix.h"
#include "numbers.h"

void iadp_plus_loop_init(plus_loop *loop, const iadp_config *config, const plus_model *model,
                         double discount) {
    size_t n = loop->n = config->plant.n;
    size_t m = loop->m = config->plant.m;
    double period = config->plant.period;
    double left[PLUS_SQUARE];
    double right[PLUS_SQUARE + PLUS_OBLONG];
    for (size_t i = 0; i < n; i++) {
        for (size_t k = 0; k < n; k++) {
            left[i * n + k] = (i == k) - model->A[i * n + k] * period / 2;
            right[i * (n + m) + k] = (i == k) + model->A[i * n + k] * period / 2;
            loop->Q[i * n + k] = config->objective.Q[i * n + k] * period;
        }
        for (size_t j = 0; j < m; j++) {
            right[i * (n + m) + n + j] = model->B[i * m + j] * period;
        }
    }
    iadp_matrix_solve(n, n, n + m, left, right);
    for (size_t k = 0; k < n * (n + m); k++) {
        right[k] /= 1 + discount;
    }
    for (size_t i = 0; i < n; i++) {
        iadp_unpack(iadp_unpack(&right[i * (n + m)], &loop->F[i * n], n), &loop->G[i * m], m);
    }
    for (size_t j = 0; j < m; j++) {
        loop->R[j] = config->objective.R[j] * period;
    }
}

void iadp_plus_loop_optimise(const plus_loop *loop, double restraint, int limit,
                             plus_doubling *doubling) {
    size_t n = loop->n;
    size_t m = loop->m;
    iadp_pack(doubling->A, loop->F, n * n);
    iadp_pack(doubling->H, loop->Q, n * n);
    for (size_t i = 0; i < n; i++) {
        double weighted[IADP_MAX_INPUTS];
        for (size_t j = 0; j < m; j++) {
            weighted[j] = loop->G[i * m + j] / (restraint * loop->R[j]);
        }
        for (size_t k = 0; k < n; k++) {
            doubling->G[i * n + k] = iadp_dot(m, weighted, &loop->G[k * m]);
        }
    }
    iadp_plus_doubling_begin(doubling, n, true, limit);
}

bool iadp_plus_loop_gain(const plus_loop *loop, double restraint, const plus_doubling *doubling,
                         double *K) {
    size_t n = loop->n;
    size_t m = loop->m;
    double transposed[PLUS_OBLONG];
    double GH[PLUS_OBLONG];
    double curvature[IADP_MAX_INPUTS * IADP_MAX_INPUTS];
    iadp_matrix_transpose(n, m, loop->G, transposed);
    iadp_matrix_multiply(m, n, n, transposed, doubling->H, GH);
    iadp_matrix_multiply(m, n, m, GH, loop->G, curvature);
    iadp_matrix_multiply(m, n, n, GH, loop->F, K);
    for (size_t j = 0; j < m; j++) {
        curvature[j * m + j] += restraint * loop->R[j];
    }
    return isfinite(iadp_matrix_solve(m, m, n, curvature, K)) && iadp_all_finite(m * n, K) &&
           iadp_all_finite(n * n, doubling->H);
}

void iadp_plus_loop_close(const plus_loop *loop, const double *K, double *closed) {
    iadp_matrix_multiply(loop->n, loop->m, loop->n, loop->G, K, closed);
    for (size_t i = 0; i < loop->n * loop->n; i++) {
        closed[i] = loop->F[i] - closed[i];
    }
}

void iadp_plus_loop_add_effort(const plus_loop *loop, const double *K, size_t stride, double *H) {
    size_t n = loop->n;
    for (size_t j = 0; j < loop->m; j++) {
        for (size_t i = 0; i < n; i++) {
            iadp_add_scaled(n, loop->R[j] * K[j * n + i], &K[j * n], &H[i * stride]);
        }
    }
}

/* Each input passes one more state s: the plant gets direct u + stored s, and s' = u - all_pass
 * times that. Up to one period it is exact; beyond, it is the all-pass filter with that delay. */
void iadp_plus_loop_evaluate(const plus_loop *loop, const double *K, double delay, int limit,
                             plus_doubling *doubling) {
    size_t n = loop->n;
    size_t m = loop->m;
    size_t size = n + m;
    double all_pass = fmin(0, (1 - delay) / (1 + delay));
    double direct = delay < 1 ? 1 - delay : all_pass;
    double stored = fmin(delay, 1);
    double *A = doubling->A;
    memset(A, 0, size * size * sizeof *A);
    memset(doubling->H, 0, size * size * sizeof *A);
    for (size_t i = 0; i < n; i++) {
        iadp_pack(&A[i * size], &loop->F[i * n], n);
        iadp_pack(&doubling->H[i * size], &loop->Q[i * n], n);
    }
    for (size_t j = 0; j < m; j++) {
        for (size_t i = 0; i < n; i++) {
            iadp_add_scaled(n, -direct * loop->G[i * m + j], &K[j * n], &A[i * size]);
            A[i * size + n + j] = stored * loop->G[i * m + j];
        }
        iadp_add_scaled(n, all_pass * direct - 1, &K[j * n], &A[(n + j) * size]);
        A[(n + j) * size + n + j] = -all_pass * stored;
    }
    iadp_plus_loop_add_effort(loop, K, size, doubling->H);
    iadp_plus_doubling_begin(doubling, size, false, limit);
}

size_t iadp_plus_loop_anticipate(const plus_loop *loop, const double *K, double delay,
                                 double *anticipating) {
    size_t n = loop->n;
    double ahead[PLUS_SQUARE];
    double squared[PLUS_SQUARE];
    int squarings = delay > 1 ? (int)ceil(log2(delay)) : 0;
    double share = ldexp(delay, -squarings);
    iadp_plus_loop_close(loop, K, ahead);
    for (size_t i = 0; i < n * n; i++) {
        ahead[i] = share * ahead[i] + (i % (n + 1) == 0 ? 1 - share : 0);
    }
    for (int k = 0; k < squarings; k++) {
        iadp_matrix_multiply(n, n, n, ahead, ahead, squared);
        iadp_pack(ahead, squared, n * n);
    }
    iadp_matrix_multiply(loop->m, n, n, K, ahead, anticipating);
    return (size_t)(squarings + 2) * n * n * (n + 6);
}
