/* The evidence seen through one mix of taps, held still while the equations are fitted. The
 * regressors are z = (x, u), of which there are p = n + m. */
#ifndef IADP_PLUS_SUMMARY_H
#define IADP_PLUS_SUMMARY_H

#include "evidence.h"

enum {
    PLUS_MAX_SUMMARY = (PLUS_MAX_REGRESSORS + IADP_MAX_STATES) * PLUS_MAX_REGRESSORS +
                       IADP_MAX_STATES + PLUS_MAX_REGRESSORS * IADP_MAX_INPUTS
};

typedef struct {
    double count[PLUS_CELLS];
    double sums[PLUS_CELLS * PLUS_MAX_SUMMARY];
} plus_summaries;

/* One cell's sums of products, for the equation whose dx/dt is y. */
typedef struct {
    double count;
    const double *zz, *zy; /* p x p, and p */
    double yy;
    /* The same for the inputs alone (m x m, and m), less what x explains within the cell. What is
     * left comes from the input's edges. */
    const double *edge_uu, *edge_uy;
} plus_summary;

size_t iadp_plus_summarise(plus_summaries *summaries, const plus_shape *shape,
                           const plus_evidence *evidence, const double *taps, size_t cell);

plus_summary iadp_plus_summary(const plus_summaries *summaries, const plus_shape *shape,
                               size_t cell, size_t equation);

/* How much each state has moved (n), as a variance. */
void iadp_plus_spread(const plus_summaries *summaries, const plus_shape *shape, double *spread);

#endif
