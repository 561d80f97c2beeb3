/* Fits A and B to the evidence, one state's equation at a time.
 *
 * Each cell is weighted by the inverse of that equation's own residual variance in it. So the data
 * choose the time scales and the stretches of the run that count, and no filter needs tuning. A
 * coefficient keeps its prior value, which at first is zero, until the data say otherwise. */
#ifndef IADP_PLUS_FIT_H
#define IADP_PLUS_FIT_H

#include "regression.h"
#include "residuals.h"

typedef struct {
    /* Set these before each fit, and the residuals' quanta. */
    double significant; /* standard deviations, at which a coefficient leaves its prior value */
    /* Less the input that is presumed to hold the setpoint. An equation uses each unless the
     * increments show that there is a load. */
    plus_mean means[PLUS_MEANS];
    double range[IADP_MAX_INPUTS]; /* each input's scale */
    double K[PLUS_OBLONG];         /* the gain in force */

    uint64_t random;
    plus_model prior;
    plus_summaries summaries;
    double worth[PLUS_CELLS]; /* from 0 to 1: less where feedback echoes the noise */
    plus_regression regression;
    bool solved;
    double theta[PLUS_MAX_REGRESSORS]; /* a row of the prior's A and B */
    double error[PLUS_MAX_REGRESSORS]; /* that the solution may have */

    /* Results. */
    plus_model model;
    plus_model rival; /* another that the data allow as well */
    plus_residuals residuals[IADP_MAX_STATES];
    double load_variance[IADP_MAX_STATES]; /* of a load that is read off the newest mean */
    double independence[IADP_MAX_STATES];  /* of each equation's regressors */
    size_t rank[IADP_MAX_STATES];
    double response;      /* the sum over B of each entry squared, over its variance */
    double contradiction; /* of the oldest epoch by the later ones: up to about 1 by chance */
} plus_fit;

enum {
    PLUS_FIT_STEPS = 9
};

/* Forgets the results, and starts from `prior`. */
void iadp_plus_fit_begin(plus_fit *fit, const plus_model *prior);

/* A fit is: summarise every cell; then for each equation, take the steps in order. */
size_t iadp_plus_fit_summarise(plus_fit *fit, const plus_shape *shape,
                               const plus_evidence *evidence, size_t cell);
size_t iadp_plus_fit_step(plus_fit *fit, const plus_shape *shape, size_t equation, size_t step);

/* The greatest noisiness of any equation. */
double iadp_plus_fit_noisiness(const plus_fit *fit, const plus_shape *shape);

/* The weight of each increment of a cell, for what the input's edges tell an equation. */
double iadp_plus_fit_edge_weight(const plus_fit *fit, size_t equation, size_t cell);

#endif
