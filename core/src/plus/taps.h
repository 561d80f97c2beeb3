/* Finds the delay and lag between the reported input and its effect: the pair, shared by all
 * inputs, that leaves the least weighted residual once A and B are fitted to it. */
#ifndef IADP_PLUS_TAPS_H
#define IADP_PLUS_TAPS_H

#include "fit.h"

enum {
    PLUS_MAX_TAPPED = PLUS_TAPS * IADP_MAX_INPUTS + 1
};

typedef struct {
    double longest; /* rows: set it to the longest delay that the data could show */

    int stage;
    size_t equation, index;
    double weighted[PLUS_MAX_PRODUCTS];
    /* For each equation, the products of the taps and dx/dt, less what the states explain. */
    double reduced[IADP_MAX_STATES * PLUS_MAX_TAPPED * PLUS_MAX_TAPPED];
    plus_regression regression;
    plus_timing trial;
    double mix[PLUS_TAPS];
    double trial_score, best_score;

    bool done;
    plus_timing best;
} plus_taps;

void iadp_plus_taps_begin(plus_taps *taps);

/* Call until `done`. The best timing is the fit's own unless another is better. */
size_t iadp_plus_taps_advance(plus_taps *taps, const plus_shape *shape,
                              const plus_evidence *evidence, const plus_fit *fit);

#endif
