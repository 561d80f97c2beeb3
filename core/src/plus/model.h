/* The local model that iadp-plus identifies, and the sizes that all its parts share.
 *
 *   dx/dt = A (x - setpoint) + B (u seen through the taps) + load
 *
 * Work that is spread over periods is counted in multiply-adds, and each piece returns its own. */
#ifndef IADP_PLUS_MODEL_H
#define IADP_PLUS_MODEL_H

#include "iadp/plant.h"

enum {
    /* Tap 0 is the input now. Each further tap lags the one before, and is 2^(k-1) rows old on
     * average: taps 1 and 2 are pure delays, and a mix of the rest fits any first-order lag. */
    PLUS_TAPS = 9,
    /* Level k holds increments over 2^k rows. */
    PLUS_LEVELS = 16,
    PLUS_MAX_REGRESSORS = IADP_MAX_STATES + IADP_MAX_INPUTS,
    PLUS_MAX_WIDTH = 2 * IADP_MAX_STATES + PLUS_TAPS * IADP_MAX_INPUTS,
    /* Two for each of the last three stretches. */
    PLUS_MEANS = 6,
    PLUS_MAX_ENTRY = 2 * IADP_MAX_STATES + IADP_MAX_INPUTS,
    PLUS_SQUARE = IADP_MAX_STATES * IADP_MAX_STATES,
    PLUS_OBLONG = IADP_MAX_STATES * IADP_MAX_INPUTS
};

/* A row is one step of the plant: x at its middle (n), dx/dt (n), then the taps (m each). */
typedef struct {
    size_t n, m;
    size_t width; /* of a row */
    double step;  /* s between rows */
} plus_shape;

/* An entry is a row as the model sees it: x - setpoint (n), dx/dt (n), and the felt input (m). */
static inline size_t plus_entry_width(const plus_shape *shape) {
    return 2 * shape->n + shape->m;
}

/* A smooth mean of the entries of one unbroken stretch. */
typedef struct {
    double rows; /* that the stretch had; 0 if there is no such mean */
    double entry[PLUS_MAX_ENTRY];
} plus_mean;

/* A pure delay, then a first-order lag; in rows. */
typedef struct {
    double delay, lag;
} plus_timing;

typedef struct {
    double A[PLUS_SQUARE];        /* n x n */
    double B[PLUS_OBLONG];        /* n x m */
    double load[IADP_MAX_STATES]; /* n */
    plus_timing timing;
    double taps[PLUS_TAPS]; /* the mix that has that timing */
} plus_model;

/* The input (m) that the plant feels in `row`. */
void iadp_plus_felt_input(const plus_shape *shape, const double *taps, const double *row,
                          double *u);

/* The mix of taps that comes nearest to a timing. It is not negative, and sums to 1. */
void iadp_plus_mix_taps(plus_timing timing, double *taps);
void iadp_plus_model_set_timing(plus_model *model, plus_timing timing);

/* Whether they differ by enough to matter. */
bool iadp_plus_timings_differ(plus_timing a, plus_timing b);

/* Entry i of A e + B u. */
double iadp_plus_model_rate(const plus_shape *shape, const plus_model *model, size_t i,
                            const double *e, const double *u);

/* The trace of K B, for an m x n gain: roughly the loop's crossover frequency. */
double iadp_plus_bandwidth(size_t n, size_t m, const double *K, const double *B);

/* Whether any input moves any state. */
bool iadp_plus_model_responds(const plus_shape *shape, const plus_model *model);

#endif
