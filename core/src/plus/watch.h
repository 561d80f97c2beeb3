/* Notices that the plant has changed: at some level, increment after increment is missed by far
 * more than the usual noise, and by a real share of what was predicted. A spike, a knock or a new
 * load spoils too few increments in a row to count. */
#ifndef IADP_PLUS_WATCH_H
#define IADP_PLUS_WATCH_H

#include "fit.h"

typedef struct {
    double floor[PLUS_LEVELS][IADP_MAX_STATES]; /* the residual's variance in the fit */
    double usual[PLUS_LEVELS][IADP_MAX_STATES]; /* and since */
    double suspicion[PLUS_LEVELS];
} plus_watch;

void iadp_plus_watch_begin(plus_watch *watch);
void iadp_plus_watch_calibrate(plus_watch *watch, const plus_shape *shape, const plus_fit *fit);

/* Returns true if the model no longer holds. */
bool iadp_plus_watch_check(plus_watch *watch, const plus_shape *shape, const plus_model *model,
                           size_t level, const double *increment);

#endif
