/* What iadp-plus says about itself. */
#include "numbers.h"
#include "plus.h"

#include <stdio.h>

/* A round that is still not trusted says so after both this many rows and settling times. */
static const double LONG_PATIENCE = 4 * PLUS_PATIENCE, LONG_SETTLINGS = 6;

static const char *phase_of(const plus_controller *self) {
    if (!self->base.learning) {
        return "frozen";
    }
    if (!self->round.open) {
        return "converged";
    }
    if (self->round.again) {
        return "relearning";
    }
    return self->round.doubt.responded ? "learning" : "probing";
}

static const char *advice_of(const plus_controller *self) {
    const plus_round *round = &self->round;
    if (!self->base.learning || !round->open) {
        return NULL;
    }
    if (!round->doubt.responded && round->age > PLUS_PATIENCE) {
        return "The plant shows no response to the input. Check that the actuator is powered and "
               "connected. If it has a dead zone, raise probe; if the plant is very slow, wait, or "
               "set bandwidth.";
    }
    if (self->too_late && round->doubt.responded && round->age > PLUS_PATIENCE / 4.0) {
        return "There is too much delay between a command and its effect for any gain to hold "
               "this plant. Shorten the delay in the link, the actuator or the sensors' filters.";
    }
    if (!round->doubt.trusted && round->age > LONG_PATIENCE &&
        round->age * self->shape.step > LONG_SETTLINGS * self->law.settling) {
        return "There is too little excitation: the response to the probe is lost in noise or "
               "disturbances, or the input is stuck at a limit. Raise probe, or reduce the noise.";
    }
    return NULL;
}

void iadp_plus_report(const iadp_controller *controller, iadp_report *report) {
    const plus_controller *self = (const plus_controller *)controller;
    const plus_fit *fit = &self->study.fit;
    *report = (iadp_report){.phase = phase_of(self),
                            .advice = advice_of(self),
                            .guarded = self->guard.holding,
                            .residual = self->residual,
                            .richness = iadp_plus_doubt_richness(&self->round.doubt),
                            .rank = fit->rank[0],
                            .full_rank = self->shape.n + self->shape.m,
                            .sigma_min = fit->independence[0]};
    for (size_t i = 1; i < self->shape.n; i++) {
        report->rank = fit->rank[i] < report->rank ? fit->rank[i] : report->rank;
        report->sigma_min = fmin(report->sigma_min, fit->independence[i]);
    }
}

void iadp_plus_estimates(const iadp_controller *controller, iadp_estimates *estimates) {
    const plus_controller *self = (const plus_controller *)controller;
    size_t count = self->shape.n * self->shape.m;
    estimates->has_gain = true;
    estimates->has_g_bar = true;
    iadp_pack(estimates->gain, self->law.K, count);
    iadp_pack(estimates->g_bar, self->law.model.B, count);
}

const iadp_basis *iadp_plus_basis(const iadp_controller *controller) {
    return &((const plus_controller *)controller)->terms.basis;
}

void iadp_plus_weights(const iadp_controller *controller, double *weights) {
    const plus_controller *self = (const plus_controller *)controller;
    iadp_plus_law_weights(&self->law, &self->terms, self->shape.n, weights);
}

iadp_experience_shape iadp_plus_experience_shape(const iadp_controller *controller) {
    const plus_controller *self = (const plus_controller *)controller;
    return (iadp_experience_shape){PLUS_EXPERIENCE, plus_entry_width(&self->shape)};
}

void iadp_plus_experience_name(const iadp_controller *controller, size_t column, char *name,
                               size_t capacity) {
    static const char *const KINDS[] = {"e", "dx", "u"};
    size_t n = controller->config->plant.n;
    size_t kind = column < 2 * n ? column / n : 2;
    snprintf(name, capacity, "%s%zu", KINDS[kind], column - kind * n + 1);
}

size_t iadp_plus_experience(const iadp_controller *controller, double *entries) {
    const plus_controller *self = (const plus_controller *)controller;
    for (size_t k = 0; k < self->experience.count; k++) {
        entries = iadp_pack(entries, self->experience.entries[k], plus_entry_width(&self->shape));
    }
    return self->experience.count;
}
