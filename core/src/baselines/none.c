/* No control: what every other controller has to beat. */
#include "controller_ops.h"

#include <string.h>

static size_t none_size(const iadp_config *config) {
    (void)config;
    return sizeof(iadp_controller);
}

static void none_act(iadp_controller *controller, const iadp_sample *sample, double *u) {
    (void)sample;
    const iadp_plant *plant = &controller->config->plant;
    memcpy(u, plant->u_safe, plant->m * sizeof *u);
}

static void none_policy(const iadp_controller *controller, iadp_policy *policy) {
    memcpy(policy->trim, controller->config->plant.u_safe, sizeof policy->trim);
}

static const iadp_param PARAMS[] = {{0}};

static const struct iadp_controller_ops OPS = {
    .size = none_size,
    .act = none_act,
    .policy = none_policy,
};

const iadp_controller_type iadp_none_type = {
    .name = "none",
    .help = "No control: holds the inputs at their safe values.",
    .params = PARAMS,
    .ops = &OPS,
};
