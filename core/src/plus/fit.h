/* Fits A and B to the evidence, one state's equation at a time.
 *
 * Each cell is weighted by the inverse of that equation's own residual variance in it. So the data
 * choose the time scales and the stretches of the run that count, and no filter needs tuning. A
 * coefficient keeps its prior value, which at first is zero, until the data clearly say otherwise.
 */
#ifndef IADP_PLUS_FIT_H
#define IADP_PLUS_FIT_H

#include "evidence.h"
#include "regression.h"

enum {
    PLUS_MAX_SUMMARY =
        (PLUS_MAX_REGRESSORS + IADP_MAX_STATES) * PLUS_MAX_REGRESSORS + IADP_MAX_STATES
};

typedef struct {
    plus_model prior;
    double quantum[IADP_MAX_STATES]; /* each sensor's resolution, or 0 */
    uint64_t random;

    /* The evidence seen through the taps, held still while the equations are fitted. With
     * z = (x, u), each cell has the sums of z z', of dx/dt z', and of each dx/dt squared. */
    double count[PLUS_CELLS];
    double worth[PLUS_CELLS]; /* from 0 to 1: less where feedback echoes the noise */
    double summaries[PLUS_CELLS * PLUS_MAX_SUMMARY];
    plus_regression regression;

    /* Results. */
    plus_model model;
    plus_model rival;                             /* another that the data allow as well */
    double variance[IADP_MAX_STATES][PLUS_CELLS]; /* of the residual; 0 if not yet known */
    double independence[IADP_MAX_STATES];         /* of each equation's regressors */
    size_t rank[IADP_MAX_STATES];
} plus_fit;

/* Forgets the results, and starts from `prior`. */
void iadp_plus_fit_begin(plus_fit *fit, const plus_model *prior);

/* Follows the evidence into a new epoch. */
void iadp_plus_fit_age(plus_fit *fit, const plus_shape *shape);

/* A fit is: summarise every cell; then for each equation, reweigh a few times and conclude. */
size_t iadp_plus_fit_summarise(plus_fit *fit, const plus_shape *shape,
                               const plus_evidence *evidence, size_t cell);
size_t iadp_plus_fit_reweigh(plus_fit *fit, const plus_shape *shape, size_t equation);
size_t iadp_plus_fit_conclude(plus_fit *fit, const plus_shape *shape, size_t equation);

/* The weight of each increment of a cell in an equation. */
double iadp_plus_fit_weight(const plus_fit *fit, size_t equation, size_t cell);

/* How much each state has moved (n), as a variance. */
void iadp_plus_fit_spread(const plus_fit *fit, const plus_shape *shape, double *spread);

#endif
