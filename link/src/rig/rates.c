#include "rig/rates.h"

#include <math.h>
#include <string.h>

bool iadp_rates_restart(iadp_rates *rates, double period) {
    rates->plant.period = period;
    rates->has_previous = rates->has_rates = false;
    memset(rates->rates, 0, sizeof rates->rates);
    bool any = false;
    for (size_t i = 0; i < rates->plant.n; i++) {
        any |= rates->source[i] != i;
    }
    return any;
}

static void differentiate(iadp_rates *rates, double interval, const double *x) {
    double change[IADP_MAX_STATES];
    iadp_state_difference(&rates->plant, x, rates->previous, change);
    double kept = rates->has_rates && rates->filter > 0 ? exp(-interval / rates->filter) : 0;
    for (size_t i = 0; i < rates->plant.n; i++) {
        rates->rates[i] = kept * rates->rates[i] + (1 - kept) * change[rates->source[i]] / interval;
    }
    rates->has_rates = true;
}

void iadp_rates_update(iadp_rates *rates, double time, double *x) {
    size_t n = rates->plant.n;
    /* A late reading is followed closely by the next, and so short a step magnifies one count. */
    double interval = time - rates->previous_time;
    if (!rates->has_previous || interval >= rates->plant.period / 2) {
        if (rates->has_previous) {
            differentiate(rates, interval, x);
        }
        memcpy(rates->previous, x, n * sizeof *x);
        rates->previous_time = time;
        rates->has_previous = true;
    }
    for (size_t i = 0; i < n; i++) {
        if (rates->source[i] != i) {
            x[i] = rates->rates[i];
        } else if (rates->plant.wrap[i]) {
            x[i] = remainder(x[i], 2 * M_PI);
        }
    }
}
