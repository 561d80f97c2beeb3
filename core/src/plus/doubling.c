#include "doubling.h"

#include "matrix.h"
#include "numbers.h"

/* Bounds on the trace of A squared, which does not depend on the states' units. Under control, A
 * may grow a long way before it pays to act. */
static const double RUNAWAY = 1e8, RUNAWAY_UNDER_CONTROL = 1e20;
/* A is gone when those products are this small, after enough steps for any chain of delays. */
static const double VANISHED = 1e-20;
static const int FEWEST_STEPS = 6;

void iadp_plus_doubling_begin(plus_doubling *doubling, size_t n, bool controlled, int limit) {
    doubling->n = n;
    doubling->controlled = controlled;
    doubling->steps = 0;
    doubling->limit = limit;
    doubling->done = false;
    doubling->diverged = false;
}

/* C = A B for square matrices. Most of a study goes here, so four columns at a time stay in
 * registers, which takes a third of the instructions of the general product. */
static void multiply(size_t n, const double *A, const double *B, double *C) {
    enum {
        BLOCK = 4
    };
    if (n < BLOCK) {
        iadp_matrix_multiply(n, n, n, A, B, C);
        return;
    }
    for (size_t next = 0; next < n; next += BLOCK) {
        size_t j = next + BLOCK <= n ? next : n - BLOCK;
        for (size_t i = 0; i < n; i++) {
            double sums[BLOCK] = {0};
            for (size_t k = 0; k < n; k++) {
                iadp_add_scaled(BLOCK, A[i * n + k], &B[k * n + j], sums);
            }
            iadp_pack(&C[i * n + j], sums, BLOCK);
        }
    }
}

/* sum += left middle right, which is symmetric but for rounding. */
static void add_product(size_t n, const double *left, const double *middle, const double *right,
                        double *sum) {
    double half[PLUS_MAX_LOOP];
    double whole[PLUS_MAX_LOOP];
    multiply(n, middle, right, half);
    multiply(n, left, half, whole);
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++) {
            sum[i * n + j] += (whole[i * n + j] + whole[j * n + i]) / 2;
        }
    }
}

/* WA and WG, for W = (I + G H)^-1. */
static void close_loop(const plus_doubling *doubling, double *WA, double *WG) {
    size_t n = doubling->n;
    double inverse[PLUS_SQUARE];
    double both[2 * PLUS_SQUARE];
    multiply(n, doubling->G, doubling->H, inverse);
    for (size_t i = 0; i < n; i++) {
        inverse[i * n + i] += 1;
        iadp_pack(iadp_pack(&both[2 * i * n], &doubling->A[i * n], n), &doubling->G[i * n], n);
    }
    iadp_matrix_solve(n, n, 2 * n, inverse, both);
    for (size_t i = 0; i < n; i++) {
        iadp_unpack(iadp_unpack(&both[2 * i * n], &WA[i * n], n), &WG[i * n], n);
    }
}

static void judge(plus_doubling *doubling) {
    size_t n = doubling->n;
    double trace = 0;
    double total = 0;
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++) {
            trace += doubling->A[i * n + j] * doubling->A[j * n + i];
            total += fabs(doubling->A[i * n + j] * doubling->A[j * n + i]);
        }
    }
    doubling->diverged = !(fabs(trace) < (doubling->controlled ? RUNAWAY_UNDER_CONTROL : RUNAWAY));
    doubling->done = ++doubling->steps >= doubling->limit || doubling->diverged ||
                     (total < VANISHED && doubling->steps >= FEWEST_STEPS);
}

size_t iadp_plus_doubling_step(plus_doubling *doubling) {
    size_t n = doubling->n;
    double transposed[PLUS_MAX_LOOP];
    double WA[PLUS_MAX_LOOP];
    double next[PLUS_MAX_LOOP];
    iadp_matrix_transpose(n, n, doubling->A, transposed);
    if (doubling->controlled) {
        double WG[PLUS_SQUARE];
        close_loop(doubling, WA, WG);
        add_product(n, doubling->A, WG, transposed, doubling->G);
    } else {
        iadp_pack(WA, doubling->A, n * n);
    }
    add_product(n, transposed, doubling->H, WA, doubling->H);
    multiply(n, doubling->A, WA, next);
    iadp_pack(doubling->A, next, n * n);
    judge(doubling);
    return (doubling->controlled ? 7 : 3) * n * n * (n + 6) * 3 / 4;
}
