/* How the plant bends away from the local model, fitted to the replayed experience: terms of
 * degrees 1 to 3 in the drift, and of degrees 1 and 2 in the input matrix. A fit is kept only
 * where it does much better on entries that it was not fitted to. */
#ifndef IADP_PLUS_BENDS_H
#define IADP_PLUS_BENDS_H

#include "experience.h"
#include "ridge.h"

typedef struct {
    /* Copies, which hold still while the work goes on. */
    plus_law law;
    size_t count;
    double entries[PLUS_EXPERIENCE][2 * PLUS_MAX_CURVED_STATES + IADP_MAX_INPUTS];

    int stage;
    size_t index, round;
    double motion[PLUS_MAX_CURVED_STATES], misfit[PLUS_MAX_CURVED_STATES]; /* sums of squares */
    double noise[PLUS_MAX_CURVED_STATES]; /* set before beginning: the variance of a row's dx/dt */
    double input_scale[IADP_MAX_INPUTS];
    double size[PLUS_MAX_UNKNOWNS];  /* of each term, at the edge of the entries */
    double trial[PLUS_MAX_UNKNOWNS]; /* coefficients */
    double error;                    /* of the best of them, on the held-out entries */
    plus_sums fitted, held_out;
    plus_ridge ridge;

    /* Results. The law's curvature has the box that the entries span, and the input matrix. */
    bool done, found;
    double scale[PLUS_MAX_CURVED_STATES]; /* the box's greater side */
    double coefficients[PLUS_MAX_CURVED_STATES][PLUS_MAX_UNKNOWNS];
} plus_bends;

/* Whether a plant of this size gets a nonlinear part. */
bool iadp_plus_bends_possible(const plus_shape *shape, const plus_terms *terms);

size_t iadp_plus_bends_begin(plus_bends *bends, const plus_shape *shape, const plus_law *law,
                             const plus_experience *experience);
size_t iadp_plus_bends_advance(plus_bends *bends, const plus_shape *shape, const plus_terms *terms);

/* dx/dt (n) at the error `e` under the input `u`, taking the trim to hold the setpoint. */
size_t iadp_plus_bends_rate(const plus_bends *bends, const plus_shape *shape,
                            const plus_terms *terms, const double *e, const double *u,
                            double *rate);

#endif
