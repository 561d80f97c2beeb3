/* The linear-quadratic regulator, saturated as the paper's policy is. */
#include "baselines/laws.h"
#include "controller_ops.h"
#include "riccati.h"

#include <string.h>

static bool complete_model(iadp_lqr_settings *lqr, const iadp_model *model, iadp_error *error) {
    bool has_A = !isnan(lqr->A[0]);
    bool has_B = !isnan(lqr->B[0]);
    if (has_A != has_B) {
        return iadp_fail_field(error, has_A ? "B" : "A", "is missing: give both A and B");
    }
    if (has_A) {
        return true;
    }
    if (model == NULL || !model->has_linearisation) {
        return iadp_fail_field(error, "gain",
                               "is missing, and no linear model of this plant is at hand; give "
                               "gain, or A and B");
    }
    memcpy(lqr->A, model->A, sizeof lqr->A);
    memcpy(lqr->B, model->B, sizeof lqr->B);
    return true;
}

static bool derive_gain(iadp_lqr_settings *lqr, const iadp_config *config, iadp_error *error) {
    size_t n = config->plant.n;
    size_t m = config->plant.m;
    iadp_riccati solver;
    if (!iadp_riccati_solve(&solver, n, m, lqr->A, lqr->B, config->objective.Q,
                            config->objective.R)) {
        return iadp_fail_field(error, "A",
                               "and B give no stabilising gain: the inputs must reach every "
                               "unstable mode, and Q must weight every undamped one");
    }
    memcpy(lqr->K, solver.K, m * n * sizeof *lqr->K);
    memcpy(lqr->P, solver.P, n * n * sizeof *lqr->P);
    return true;
}

/* A derived gain is kept out of `gain`, so that a stored request with another Q gets another. */
bool iadp_lqr_complete(iadp_baseline_settings *settings, const iadp_config *config,
                       const iadp_model *model, iadp_error *error) {
    iadp_lqr_settings *lqr = &settings->lqr;
    if (!iadp_trim_complete(settings, config, error)) {
        return false;
    }
    if (isnan(lqr->gain[0])) {
        return complete_model(lqr, model, error) && derive_gain(lqr, config, error);
    }
    if (!isnan(lqr->A[0]) || !isnan(lqr->B[0])) {
        return iadp_fail_field(error, "gain", "cannot be given with A or B; leave one out");
    }
    memcpy(lqr->K, lqr->gain, sizeof lqr->K);
    memset(lqr->P, 0, sizeof lqr->P);
    return true;
}

iadp_policy iadp_lqr_policy(const iadp_baseline_settings *settings, const iadp_config *config,
                            const double *setpoint) {
    iadp_policy policy = {.plant = &config->plant,
                          .setpoint = setpoint,
                          .gain = settings->lqr.K,
                          .P = settings->lqr.P};
    for (size_t j = 0; j < config->plant.m; j++) {
        policy.trim[j] = settings->trim[j];
        policy.above[j] = config->objective.beta[j] - settings->trim[j];
        policy.below[j] = config->objective.beta[j] + settings->trim[j];
    }
    return policy;
}

typedef struct {
    iadp_controller base;
    bool overflowed;
} lqr_controller;

static bool lqr_complete(iadp_config *config, const iadp_model *model, iadp_error *error) {
    return iadp_lqr_complete(&config->baseline, config, model, error);
}

static size_t lqr_size(const iadp_config *config) {
    (void)config;
    return sizeof(lqr_controller);
}

static void lqr_policy(const iadp_controller *controller, iadp_policy *policy) {
    const iadp_config *config = controller->config;
    *policy = iadp_lqr_policy(&config->baseline, config, controller->setpoint);
}

static void lqr_act(iadp_controller *controller, const iadp_sample *sample, double *u) {
    iadp_policy policy;
    lqr_policy(controller, &policy);
    ((lqr_controller *)controller)->overflowed = !iadp_policy_command(&policy, sample->x, u);
}

static bool lqr_learn(iadp_controller *controller, const iadp_sample *sample) {
    (void)sample;
    return !((lqr_controller *)controller)->overflowed;
}

static const iadp_param PARAMS[] = {
    IADP_LQR_PARAMS(offsetof(iadp_config, baseline)),
    IADP_TRIM_PARAM(offsetof(iadp_config, baseline)),
    {0},
};

static const struct iadp_controller_ops OPS = {
    .complete = lqr_complete,
    .size = lqr_size,
    .act = lqr_act,
    .learn = lqr_learn,
    .policy = lqr_policy,
};

const iadp_controller_type iadp_lqr_type = {
    .name = "lqr",
    .help = "Linear-quadratic regulator, from a gain, a linear model, or a simulated plant's own "
            "linearisation.",
    .params = PARAMS,
    .model_based = true,
    .ops = &OPS,
};
