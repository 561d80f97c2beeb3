/* The controller type iadp-plus: its settings, and what it does in a period. */
#include "plus.h"

#include "numbers.h"
#include "trim.h"

/* Multiply-adds of learning in a period of 1 ms or less, and at most in a longer one. */
static const double SLICE = 20000, LARGEST_SLICE = 160000;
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

/* Whether the policy may be given the plant. */
static bool is_ready(const plus_controller *self) {
    if (!self->base.learning && self->round.age == 0) {
        return iadp_plus_model_responds(&self->shape, &self->law.model);
    }
    return self->round.trusted && !self->too_late;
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
    self->law.model.taps[0] = 1;
    self->law.settling = self->shape.step;
    iadp_pack(self->law.trim, plant->u_safe, plant->m);
    if (own.count > 0) {
        iadp_plus_restore(self, own);
    }
    iadp_plus_round_begin(self, false);
    iadp_plus_guard_restart(&self->guard, config, is_ready(self));
}

static void plus_policy(const iadp_controller *controller, iadp_policy *policy) {
    const plus_controller *self = (const plus_controller *)controller;
    iadp_plus_law_policy(&self->law, &self->terms, controller->config, policy);
}

static void add_probe(plus_controller *self, double *u) {
    const iadp_config *config = self->base.config;
    double probe[IADP_MAX_INPUTS];
    iadp_plus_probe_next(&self->probe, config, self->stride, probe);
    /* A guard that is busy near a limit is left to it. */
    double share = iadp_clamp(2 - 2 * self->guard.nearness / config->plus.guard.takeover, 0, 1);
    for (size_t j = 0; j < self->shape.m; j++) {
        u[j] = iadp_clamp(u[j] + share * probe[j], iadp_plus_input_low(config, j),
                          iadp_plus_input_high(config, j));
    }
}

static void plus_act(iadp_controller *controller, const iadp_sample *sample, double *u) {
    plus_controller *self = (plus_controller *)controller;
    const iadp_config *config = controller->config;
    iadp_policy policy = {.plant = &config->plant, .setpoint = controller->setpoint};
    plus_policy(controller, &policy);
    self->overflowed = !iadp_policy_command(&policy, sample->x, u);
    if (iadp_plus_guard_act(&self->guard, config, controller->setpoint, sample, is_ready(self),
                            self->law.settling, u) &&
        controller->learning) {
        iadp_plus_round_reopen(self);
    }
    iadp_pack(self->feedback[0], u, self->shape.m);
    if (controller->learning && self->round.open) {
        add_probe(self, u);
    }
    iadp_pack(self->command, u, self->shape.m);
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

static void plus_restart(iadp_controller *controller) {
    plus_controller *self = (plus_controller *)controller;
    iadp_plus_break(self);
    self->lateness.count = 0;
    if (controller->learning && !self->from_log) {
        iadp_plus_round_reopen(self);
    }
    iadp_plus_guard_restart(&self->guard, controller->config,
                            !controller->learning && is_ready(self));
}

/* The model says at once what the new setpoint needs. The curvature belongs to the old one. */
static void plus_setpoint_changed(iadp_controller *controller, const double *previous) {
    plus_controller *self = (plus_controller *)controller;
    plus_law *law = &self->law;
    size_t n = self->shape.n;
    double shift[IADP_MAX_STATES];
    iadp_state_difference(&controller->config->plant, controller->setpoint, previous, shift);
    for (size_t i = 0; i < n; i++) {
        law->model.load[i] += iadp_dot(n, &law->model.A[i * n], shift);
    }
    law->curvature.used = false;
    iadp_plus_experience_clear(&self->experience);
    iadp_plus_load_shift(&self->load, &self->shape, shift);
    iadp_plus_retrim(self);
    iadp_pack(self->load.anchor, law->trim, self->shape.m);
}

static void plus_learning_changed(iadp_controller *controller) {
    plus_controller *self = (plus_controller *)controller;
    iadp_plus_break(self);
    self->lateness.count = 0;
}

#define GUARD_LAW offsetof(iadp_guard_settings, law)

static const iadp_param GUARD_PARAMS[] = {
    {.name = "type",
     .offset = offsetof(iadp_guard_settings, type),
     .kind = IADP_PARAM_CHOICE,
     .choices = (const char *const[]){"none", "pid", "lqr", NULL},
     .help = "The law that holds the plant: pid takes kp, ki and kd, and lqr takes gain."},
    {.name = "takeover",
     .offset = offsetof(iadp_guard_settings, takeover),
     .range = IADP_RANGE_BETWEEN,
     .min = 0.01,
     .max = 1,
     .initial = 0.5,
     .help = "The guard takes the plant back when a state has gone this share of the way from the "
             "setpoint to its limit."},
    IADP_LQR_PARAMS(GUARD_LAW),
    IADP_PID_PARAMS(GUARD_LAW),
    IADP_TRIM_PARAM(GUARD_LAW),
    {0},
};

static const iadp_param PARAMS[] = {
    {.name = "bandwidth",
     .unit = "rad/s",
     .offset = offsetof(iadp_config, plus.bandwidth),
     .range = IADP_RANGE_POSITIVE,
     .initial = NAN,
     .advanced = true,
     .help = "Roughly how fast the plant responds. Found from the data by default; give it where "
             "the plant is thousands of times slower than the sampling."},
    {.name = "probe",
     .offset = offsetof(iadp_config, plus.probe),
     .range = IADP_RANGE_BETWEEN,
     .min = 0.001,
     .max = 1,
     .initial = 0.15,
     .advanced = true,
     .help = "The largest size (root mean square) of the probing signal, as a share of half of "
             "each input's span."},
    {.name = "guard",
     .offset = offsetof(iadp_config, plus.guard),
     .kind = IADP_PARAM_GROUP,
     .members = GUARD_PARAMS,
     .advanced = true,
     .help = "Your own controller, which holds the plant until the learner is ready and takes it "
             "back near a limit."},
    {0},
};

static const struct iadp_controller_ops OPS = {
    .complete = plus_complete,
    .size = plus_size,
    .init = plus_init,
    .act = plus_act,
    .learn = plus_learn,
    .restart = plus_restart,
    .setpoint_changed = plus_setpoint_changed,
    .learning_changed = plus_learning_changed,
    .observe = iadp_plus_observe,
    .conclude = iadp_plus_conclude,
    .report = iadp_plus_report,
    .estimates = iadp_plus_estimates,
    .basis = iadp_plus_basis,
    .weights = iadp_plus_weights,
    .experience_shape = iadp_plus_experience_shape,
    .experience_name = iadp_plus_experience_name,
    .experience = iadp_plus_experience,
    .policy = plus_policy,
    .tag = IADP_KNOWLEDGE_PLUS,
    .inherit = iadp_plus_inherit,
    .knowledge_count = iadp_plus_knowledge_count,
    .save = iadp_plus_save,
};

const iadp_controller_type iadp_plus_type = {
    .name = "iadp-plus",
    .help = "Learns near-optimal control of an unknown plant, stable or not, with no model and no "
            "first policy.",
    .params = PARAMS,
    .learns = true,
    .learns_from_logs = true,
    .ops = &OPS,
};
