#include "model.h"

#include "numbers.h"

void iadp_plus_felt_input(const plus_shape *shape, const double *taps, const double *row,
                          double *u) {
    memset(u, 0, shape->m * sizeof *u);
    for (size_t k = 0; k < PLUS_TAPS; k++) {
        if (taps[k] != 0) {
            iadp_add_scaled(shape->m, taps[k], &row[2 * shape->n + k * shape->m], u);
        }
    }
}

/* How much older tap k + 1 is than tap k. */
static double stage_of(size_t k) {
    return k == 0 ? 1 : (double)(1U << (k - 1));
}

/* Adds `share` of tap k, lagged. A lag L of time T is a stage S of time t < T followed by
 * t/T + (1 - t/T) L, and a held input shows for half a row before the first stage. */
static void add_lagged(size_t k, double share, double lag, double *taps) {
    double time = lag + 0.5;
    taps[k] += share * 0.5 / time;
    share *= lag / time;
    for (; k + 1 < PLUS_TAPS && stage_of(k) <= time; k++) {
        taps[k + 1] += share * stage_of(k) / time;
        share *= 1 - stage_of(k) / time;
    }
    if (k + 1 < PLUS_TAPS) {
        taps[k + 1] += share * time / stage_of(k);
        share *= 1 - time / stage_of(k);
    }
    taps[k] += share;
}

void iadp_plus_mix_taps(plus_timing timing, double *taps) {
    size_t k = 0;
    double beyond = timing.delay;
    for (; k + 2 < PLUS_TAPS && beyond >= stage_of(k); k++) {
        beyond -= stage_of(k);
    }
    double later = fmin(beyond / stage_of(k), 1);
    memset(taps, 0, PLUS_TAPS * sizeof *taps);
    add_lagged(k, 1 - later, timing.lag, taps);
    add_lagged(k + 1, later, timing.lag, taps);
}

void iadp_plus_model_set_timing(plus_model *model, plus_timing timing) {
    model->timing = timing;
    iadp_plus_mix_taps(timing, model->taps);
}

bool iadp_plus_timings_differ(plus_timing a, plus_timing b) {
    return fabs(a.delay - b.delay) + fabs(a.lag - b.lag) > 0.5 + (b.delay + b.lag) / 10;
}

double iadp_plus_model_rate(const plus_shape *shape, const plus_model *model, size_t i,
                            const double *e, const double *u) {
    return iadp_dot(shape->n, &model->A[i * shape->n], e) +
           iadp_dot(shape->m, &model->B[i * shape->m], u);
}

double iadp_plus_bandwidth(size_t n, size_t m, const double *K, const double *B) {
    double trace = 0;
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < m; j++) {
            trace += K[j * n + i] * B[i * m + j];
        }
    }
    return trace;
}

bool iadp_plus_model_responds(const plus_shape *shape, const plus_model *model) {
    return iadp_dot(shape->n * shape->m, model->B, model->B) > 0;
}
