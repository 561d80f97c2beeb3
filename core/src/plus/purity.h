/* Tells whether a logged input is pure feedback: a function of the states in one nearby sample. Its
 * effect then cannot be told from the plant's own motion, however well a model seems to fit. */
#ifndef IADP_PLUS_PURITY_H
#define IADP_PLUS_PURITY_H

#include "model.h"

enum {
    PLUS_PURITY_LAGS = 6, /* the states are from the next sample, this one, or up to four before */
    PLUS_PURITY_WIDTH = IADP_MAX_STATES + IADP_MAX_INPUTS
};

/* It starts as all zeros. It works on changes from sample to sample, in which a trim cancels and an
 * integral or a gentle saturation matters little. */
typedef struct {
    size_t count;
    iadp_sample last;
    double changes[PLUS_PURITY_LAGS][PLUS_PURITY_WIDTH]; /* of x (n) and u (m), newest first */
    double products[PLUS_PURITY_LAGS][PLUS_PURITY_WIDTH * PLUS_PURITY_WIDTH];
} plus_purity;

void iadp_plus_purity_add(plus_purity *purity, const iadp_plant *plant, const iadp_sample *sample);

/* The least share of input j's changes, by power, that the states and the other inputs leave
 * unexplained; NAN if it never changes. */
double iadp_plus_purity_freedom(const plus_purity *purity, const iadp_plant *plant, size_t j);

#endif
