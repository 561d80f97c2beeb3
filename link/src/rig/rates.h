/* Rates from differences of positions, for rigs that have only encoders. */
#ifndef IADP_LINK_RATES_H
#define IADP_LINK_RATES_H

#include "iadp/plant.h"

typedef struct {
    iadp_plant plant;
    double filter;                  /* s */
    size_t source[IADP_MAX_STATES]; /* the state's own index if it is measured */
    bool has_previous;
    double previous_time;
    double previous[IADP_MAX_STATES];
    bool has_rates;
    double rates[IADP_MAX_STATES];
} iadp_rates;

/* Forgets the past. Returns whether any state is derived, so that a reading is needed in advance.
 */
bool iadp_rates_restart(iadp_rates *rates, double period);

/* Wraps the angles of `x`, which was measured at `time`, and fills in its derived states. */
void iadp_rates_update(iadp_rates *rates, double time, double *x);

#endif
