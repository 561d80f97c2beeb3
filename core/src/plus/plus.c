/* The controller type iadp-plus: how it is set up, and its operations. */
#include "plus.h"

#include "numbers.h"
#include "trim.h"

/* Multiply-adds of learning in a period of 1 ms or less, and at most in a longer one. */
static const double SLICE = 25000, LARGEST_SLICE = 160000;
/* With `bandwidth`, a row lasts this many radians of it, if that is longer than a period. */
static const double ROW_PHASE = 0.02, LONGEST_STRIDE = 1e6;

static size_t plus_size(const iadp_config *config) {
    (void)config;
    return sizeof(plus_controller);
}

static bool plus_complete(iadp_config *config, const iadp_model *model, iadp_error *error) {
    (void)model;
    return iadp_plus_guard_complete(config, error);
}

/* A larger plant gets a larger slice, so that a study takes about as many periods. */
static size_t slice_for(const iadp_plant *plant) {
    double size = fmax((double)(plant->n + plant->m) / 11, 1);
    return (size_t)(size * size * iadp_clamp(SLICE * plant->period / 1e-3, SLICE, LARGEST_SLICE));
}

static void plus_init(iadp_controller *controller, iadp_knowledge own) {
    plus_controller *self = (plus_controller *)controller;
    const iadp_config *config = controller->config;
    const iadp_plant *plant = &config->plant;
    double stride = floor(ROW_PHASE / (config->plus.bandwidth * plant->period));
    self->stride = fmin(fmax(stride, 1), LONGEST_STRIDE);
    self->shape = (plus_shape){plant->n, plant->m, 2 * plant->n + PLUS_TAPS * plant->m,
                               self->stride * plant->period};
    self->slice = slice_for(plant);
    for (size_t j = 0; j < plant->m; j++) {
        self->range[j] = iadp_plus_input_range(config, j);
    }
    self->probe.random = config->seed;
    self->study.fit.random = ~config->seed;
    self->experience.random = config->seed << 32;
    iadp_plus_terms_init(&self->terms, plant->n);
    self->refinement.config = config;
    self->refinement.shape = &self->shape;
    self->refinement.terms = &self->terms;
    self->refinement.random = ~config->seed << 32;
    self->law.model.taps[0] = 1;
    self->law.settling = self->shape.step;
    iadp_pack(self->law.trim, plant->u_safe, plant->m);
    if (own.count > 0) {
        iadp_plus_restore(self, own);
    }
    iadp_plus_round_begin(self, false);
    iadp_plus_guard_restart(&self->guard, config, iadp_plus_is_ready(self));
}

static bool plus_learn(iadp_controller *controller, const iadp_sample *sample) {
    plus_controller *self = (plus_controller *)controller;
    if (controller->learning) {
        iadp_plus_lateness_add(&self->lateness, self->shape.m, self->range, sample->u,
                               self->command);
        size_t spent = iadp_plus_take(self, sample);
        iadp_plus_round_work(self, spent < self->slice ? self->slice - spent : 1);
    }
    return !self->overflowed;
}

/* The samples that follow do not continue the last ones. */
static void break_off(iadp_controller *controller) {
    plus_controller *self = (plus_controller *)controller;
    iadp_plus_rows_break(&self->rows);
    self->lateness.count = 0;
    self->residual = 0;
}

/* A trip shows that whatever policy there was is not enough. */
static void plus_restart(iadp_controller *controller) {
    plus_controller *self = (plus_controller *)controller;
    break_off(controller);
    if (controller->learning && !self->from_log) {
        self->study.caution.has_former = false;
        self->study.caution.may_rest = false;
        self->law.curvature.used = false;
        iadp_plus_round_reopen(self);
    }
    iadp_plus_guard_restart(&self->guard, controller->config,
                            !controller->learning && iadp_plus_is_ready(self));
}

static const struct iadp_controller_ops OPS = {
    .complete = plus_complete,
    .size = plus_size,
    .init = plus_init,
    .act = iadp_plus_act,
    .learn = plus_learn,
    .restart = plus_restart,
    .setpoint_changed = iadp_plus_setpoint_changed,
    .learning_changed = break_off,
    .observe = iadp_plus_observe,
    .conclude = iadp_plus_conclude,
    .report = iadp_plus_report,
    .estimates = iadp_plus_estimates,
    .basis = iadp_plus_basis,
    .weights = iadp_plus_weights,
    .experience_shape = iadp_plus_experience_shape,
    .experience_name = iadp_plus_experience_name,
    .experience = iadp_plus_experience,
    .policy = iadp_plus_policy,
    .tag = IADP_KNOWLEDGE_PLUS,
    .inherit = iadp_plus_inherit,
    .knowledge_count = iadp_plus_knowledge_count,
    .save = iadp_plus_save,
};

const iadp_controller_type iadp_plus_type = {
    .name = "iadp-plus",
    .help = "Learns near-optimal control of an unknown plant, stable or not, with no model and no "
            "first policy.",
    .params = iadp_plus_params,
    .learns = true,
    .learns_from_logs = true,
    .ops = &OPS,
};
