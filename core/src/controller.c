/* Passes each call on to the controller's type, and stands in where the type has nothing to do. */
#include "controller_ops.h"

#include <string.h>

size_t iadp_controller_size(const iadp_config *config) {
    return config->type->ops->size(config);
}

iadp_controller *iadp_controller_init(void *memory, const iadp_config *config,
                                      iadp_knowledge knowledge) {
    iadp_controller *controller = memory;
    controller->config = config;
    controller->ops = config->type->ops;
    controller->learning = config->learn;
    memcpy(controller->setpoint, config->objective.setpoint, sizeof controller->setpoint);
    if (controller->ops->init != NULL) {
        controller->ops->init(controller, iadp_knowledge_own(&config->plant, knowledge));
    }
    return controller;
}

void iadp_controller_act(iadp_controller *controller, const iadp_sample *sample, double *u) {
    controller->ops->act(controller, sample, u);
}

bool iadp_controller_learn(iadp_controller *controller, const iadp_sample *sample) {
    return controller->ops->learn == NULL || controller->ops->learn(controller, sample);
}

void iadp_controller_restart(iadp_controller *controller) {
    if (controller->ops->restart != NULL) {
        controller->ops->restart(controller);
    }
}

void iadp_controller_set_setpoint(iadp_controller *controller, const double *setpoint) {
    double previous[IADP_MAX_STATES];
    memcpy(previous, controller->setpoint, sizeof previous);
    bool changed = false;
    for (size_t i = 0; i < controller->config->plant.n; i++) {
        changed |= setpoint[i] != previous[i];
        controller->setpoint[i] = setpoint[i];
    }
    if (changed && controller->ops->setpoint_changed != NULL) {
        controller->ops->setpoint_changed(controller, previous);
    }
}

void iadp_controller_set_learning(iadp_controller *controller, bool learn) {
    bool changed = learn != controller->learning;
    controller->learning = learn;
    if (changed && controller->ops->learning_changed != NULL) {
        controller->ops->learning_changed(controller);
    }
}

bool iadp_controller_observe(iadp_controller *controller, const iadp_sample *sample) {
    return controller->ops->observe == NULL || controller->ops->observe(controller, sample);
}

bool iadp_controller_conclude(iadp_controller *controller, iadp_error *error) {
    if (controller->ops->conclude == NULL) {
        return iadp_fail_field(error, "type", "%s does not learn from logs; use iadp-plus",
                               controller->config->type->name);
    }
    return controller->ops->conclude(controller, error);
}

void iadp_controller_report(const iadp_controller *controller, iadp_report *report) {
    *report = (iadp_report){.phase = "fixed"};
    if (controller->ops->report != NULL) {
        controller->ops->report(controller, report);
    }
}

static bool describe_policy(const iadp_controller *controller, iadp_policy *policy) {
    if (controller->ops->policy == NULL) {
        return false;
    }
    *policy = (iadp_policy){.plant = &controller->config->plant, .setpoint = controller->setpoint};
    controller->ops->policy(controller, policy);
    return true;
}

void iadp_controller_estimates(const iadp_controller *controller, iadp_estimates *estimates) {
    memset(estimates, 0, sizeof *estimates);
    iadp_policy policy;
    if (controller->ops->estimates != NULL) {
        controller->ops->estimates(controller, estimates);
    } else if (describe_policy(controller, &policy)) {
        estimates->has_gain = policy.gain != NULL || policy.g_bar != NULL;
        iadp_policy_gain(&policy, estimates->gain);
        if (policy.g_bar != NULL) {
            estimates->has_g_bar = true;
            memcpy(estimates->g_bar, policy.g_bar,
                   policy.plant->n * policy.plant->m * sizeof(double));
        }
    }
}

const iadp_basis *iadp_controller_basis(const iadp_controller *controller) {
    return controller->ops->basis != NULL ? controller->ops->basis(controller) : NULL;
}

void iadp_controller_weights(const iadp_controller *controller, double *weights) {
    if (controller->ops->weights != NULL) {
        controller->ops->weights(controller, weights);
    }
}

iadp_experience_shape iadp_controller_experience_shape(const iadp_controller *controller) {
    if (controller->ops->experience_shape == NULL) {
        return (iadp_experience_shape){0};
    }
    return controller->ops->experience_shape(controller);
}

void iadp_controller_experience_name(const iadp_controller *controller, size_t column, char *name,
                                     size_t capacity) {
    if (controller->ops->experience_name != NULL) {
        controller->ops->experience_name(controller, column, name, capacity);
    } else if (capacity > 0) {
        name[0] = '\0';
    }
}

size_t iadp_controller_experience(const iadp_controller *controller, double *entries) {
    const struct iadp_controller_ops *ops = controller->ops;
    return ops->experience != NULL ? ops->experience(controller, entries) : 0;
}

bool iadp_controller_evaluate(const iadp_controller *controller, const double *x, double *u,
                              double *value) {
    iadp_policy policy;
    if (!describe_policy(controller, &policy)) {
        return false;
    }
    iadp_policy_command(&policy, x, u);
    if (value != NULL) {
        *value = iadp_policy_value(&policy, x);
    }
    return true;
}

size_t iadp_controller_policy_source(const iadp_controller *controller, char *text,
                                     size_t capacity) {
    iadp_policy policy;
    return describe_policy(controller, &policy) ? iadp_policy_source(&policy, text, capacity) : 0;
}
