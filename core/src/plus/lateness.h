/* How long commands take to show in the samples' input. The taps find the rest of the delay. */
#ifndef IADP_PLUS_LATENESS_H
#define IADP_PLUS_LATENESS_H

#include "model.h"

enum {
    PLUS_LATENESSES = 14,
    PLUS_HISTORY = 128
};

/* It starts as all zeros. */
typedef struct {
    double commands[PLUS_HISTORY][IADP_MAX_INPUTS];
    size_t count;
    double mismatch[PLUS_LATENESSES];
} plus_lateness;

/* Takes a sample's input, and the command that answered it. `range` (m) has the inputs' scales. */
void iadp_plus_lateness_add(plus_lateness *lateness, size_t m, const double *range,
                            const double *applied, const double *command);

/* In periods. */
double iadp_plus_lateness(const plus_lateness *lateness);

#endif
