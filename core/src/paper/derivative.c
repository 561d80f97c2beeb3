#include "paper/derivative.h"

#include "numbers.h"

/* The input goes through the same filter, or the derivative would not be the one under it. */
static void differentiate(iadp_derivative *estimate, double time_constant, const iadp_plant *plant,
                          const iadp_sample *sample) {
    double dt = sample->t - estimate->last_t;
    double kept = time_constant / (time_constant + dt);
    double moved[IADP_MAX_STATES];
    iadp_state_difference(plant, sample->x, estimate->last_x, moved);
    for (size_t i = 0; i < plant->n; i++) {
        estimate->dx[i] = kept * estimate->dx[i] + moved[i] / (time_constant + dt);
    }
    for (size_t j = 0; j < plant->m; j++) {
        estimate->u[j] = kept * estimate->u[j] + (1 - kept) * sample->u[j];
    }
}

bool iadp_derivative_update(iadp_derivative *estimate, const iadp_paper_settings *settings,
                            const iadp_plant *plant, const iadp_sample *sample) {
    if (sample->has_dx && settings->derivative == IADP_DERIVATIVE_MEASURED) {
        memcpy(estimate->dx, sample->dx, sizeof estimate->dx);
        memcpy(estimate->u, sample->u, sizeof estimate->u);
        estimate->known = true;
    } else if (estimate->started && sample->t > estimate->last_t) {
        /* The filter starts from the first difference, so that it has no transient. */
        bool filtered = estimate->known && settings->derivative == IADP_DERIVATIVE_FILTERED;
        differentiate(estimate, filtered ? settings->derivative_time : 0, plant, sample);
        estimate->known = true;
    }
    estimate->started = true;
    estimate->last_t = sample->t;
    memcpy(estimate->last_x, sample->x, sizeof estimate->last_x);
    return estimate->known;
}
