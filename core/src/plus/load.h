/* Estimates the model's constant term, which the increments cannot see, from a running mean of the
 * rows. With the trim, this is the controller's integral action; it cannot wind up, since it uses
 * the input that was really applied. */
#ifndef IADP_PLUS_LOAD_H
#define IADP_PLUS_LOAD_H

#include "model.h"

enum {
    PLUS_LOAD_STAGES = 3
};

typedef struct {
    double age;                     /* rows */
    double pending;                 /* share of a window since the last estimate */
    double anchor[IADP_MAX_INPUTS]; /* the input that is presumed to hold the setpoint */
    /* Low-pass filters in series, of x - setpoint (n), dx/dt (n), u (m) and 1. */
    double mean[PLUS_LOAD_STAGES][2 * IADP_MAX_STATES + IADP_MAX_INPUTS + 1];
    double wander[IADP_MAX_STATES]; /* variance of the estimate */
} plus_load;

void iadp_plus_load_begin(plus_load *load, const plus_shape *shape, const double *anchor);

/* `entry` has x - setpoint, dx/dt and u, and `settling` is the loop's settling time in rows.
 * Returns whether a new estimate is due. */
bool iadp_plus_load_add(plus_load *load, const plus_shape *shape, const double *entry,
                        double settling);

/* Sets the model's load: what the anchor implies, moved towards what the means say as far as that
 * is clear. */
void iadp_plus_load_estimate(plus_load *load, const plus_shape *shape, double settling,
                             plus_model *model);

/* The setpoint has moved by `shift` (n). */
void iadp_plus_load_shift(plus_load *load, const plus_shape *shape, const double *shift);

#endif
