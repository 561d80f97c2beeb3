/* The short half of a period: the policy's command, the guard's say, and the probe. */
#include "numbers.h"
#include "plus.h"
#include "trim.h"

/* Smoothing shorter than this many periods would gain nothing. */
static const double LEAST_SMOOTHING = 0.2;
/* Below this doubt, the probe gives way to feedback that needs the input's whole range. */
static const double YIELDING_DOUBT = 0.25;
/* The share of the probe that is left to a guard that is busy near a limit. */
static const double GUARDED_SHARE = 0.2;

bool iadp_plus_is_ready(const plus_controller *self) {
    if (!self->base.learning && self->round.age == 0) {
        return iadp_plus_model_responds(&self->shape, &self->law.model);
    }
    return self->round.doubt.trusted && !self->too_late;
}

void iadp_plus_policy(const iadp_controller *controller, iadp_policy *policy) {
    const plus_controller *self = (const plus_controller *)controller;
    iadp_plus_law_policy(&self->law, &self->terms, controller->config, policy);
}

static void smooth(plus_controller *self, double *u) {
    if (self->base.learning && !self->guard.holding && self->rows.started &&
        self->smoothing > LEAST_SMOOTHING) {
        for (size_t j = 0; j < self->shape.m; j++) {
            u[j] = self->smoothed[j] + (u[j] - self->smoothed[j]) / (1 + self->smoothing);
        }
    }
    iadp_pack(self->smoothed, u, self->shape.m);
}

static void add_probe(plus_controller *self, const iadp_policy *policy, double *u) {
    const iadp_config *config = self->base.config;
    double probe[IADP_MAX_INPUTS];
    iadp_plus_probe_next(&self->probe, config, self->stride, probe);
    double share =
        iadp_clamp(2 - 2 * self->guard.nearness / config->plus.guard.takeover, GUARDED_SHARE, 1);
    double insistence = fmin(self->round.doubt.mean / YIELDING_DOUBT, 1);
    for (size_t j = 0; j < self->shape.m; j++) {
        double room = u[j] > policy->trim[j] ? policy->above[j] : policy->below[j];
        double used = room > 0 ? (u[j] - policy->trim[j]) / room : 0;
        u[j] = iadp_clamp(u[j] + share * fmax(1 - used * used, insistence) * probe[j],
                          iadp_plus_input_low(config, j), iadp_plus_input_high(config, j));
    }
}

void iadp_plus_act(iadp_controller *controller, const iadp_sample *sample, double *u) {
    plus_controller *self = (plus_controller *)controller;
    const iadp_config *config = controller->config;
    iadp_policy policy = {.plant = &config->plant, .setpoint = controller->setpoint};
    iadp_plus_policy(controller, &policy);
    self->overflowed = !iadp_policy_command(&policy, sample->x, u);
    bool taken_back = iadp_plus_guard_act(&self->guard, config, controller->setpoint, sample,
                                          iadp_plus_is_ready(self), self->law.settling, u);
    if (taken_back && controller->learning) {
        iadp_plus_round_reopen(self);
    }
    iadp_pack(self->foreign[0], u, self->shape.m);
    bool probing = controller->learning && self->round.open && !self->overflowed;
    smooth(self, u);
    if (probing) {
        add_probe(self, &policy, u);
    }
    iadp_pack(self->command, u, self->shape.m);
}
