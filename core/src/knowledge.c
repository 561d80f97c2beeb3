/* The stored form of what a controller learned. In order:
 *
 *   the format's version, the type's tag, n, m
 *   Q (n x n), R (m), beta (m), setpoint (n): the objective that it was learned for
 *   the type's own part */
#include "controller_ops.h"
#include "numbers.h"

enum {
    FORMAT_VERSION = 1
};

enum {
    AT_VERSION,
    AT_TAG,
    AT_STATES,
    AT_INPUTS,
    AT_OBJECTIVE
};

static size_t own_offset(const iadp_plant *plant) {
    return AT_OBJECTIVE + plant->n * plant->n + 2 * plant->m + plant->n;
}

iadp_knowledge iadp_knowledge_own(const iadp_plant *plant, iadp_knowledge knowledge) {
    size_t offset = own_offset(plant);
    if (knowledge.count <= offset) {
        return (iadp_knowledge){0};
    }
    return (iadp_knowledge){knowledge.values + offset, knowledge.count - offset};
}

size_t iadp_controller_knowledge_count(const iadp_controller *controller) {
    if (controller->ops->knowledge_count == NULL) {
        return 0;
    }
    return own_offset(&controller->config->plant) + controller->ops->knowledge_count(controller);
}

void iadp_controller_save(const iadp_controller *controller, double *values) {
    if (controller->ops->save == NULL) {
        return;
    }
    const iadp_objective *objective = &controller->config->objective;
    size_t n = controller->config->plant.n;
    size_t m = controller->config->plant.m;
    values[AT_VERSION] = FORMAT_VERSION;
    values[AT_TAG] = controller->ops->tag;
    values[AT_STATES] = (double)n;
    values[AT_INPUTS] = (double)m;
    double *next = iadp_pack(values + AT_OBJECTIVE, objective->Q, n * n);
    next = iadp_pack(next, objective->R, m);
    next = iadp_pack(next, objective->beta, m);
    next = iadp_pack(next, controller->setpoint, n);
    controller->ops->save(controller, next);
}

bool iadp_fail_unreadable_knowledge(iadp_error *error) {
    return iadp_fail_field(error, "from_run",
                           "holds knowledge that is damaged or was saved by a newer release");
}

static bool check_origin(const iadp_config *config, const double *values, iadp_error *error) {
    const iadp_controller_type *origin = NULL;
    for (size_t i = 0; (origin = iadp_controller_type_at(i)) != NULL; i++) {
        if (origin->ops->inherit != NULL && origin->ops->tag == values[AT_TAG]) {
            break;
        }
    }
    if (origin == NULL) {
        return iadp_fail_unreadable_knowledge(error);
    }
    if (origin != config->type) {
        return iadp_fail_field(error, "from_run",
                               "was learned by %s, and %s cannot use it; use the same type",
                               origin->name, config->type->name);
    }
    const iadp_plant *plant = &config->plant;
    if (values[AT_STATES] != (double)plant->n || values[AT_INPUTS] != (double)plant->m) {
        return iadp_fail_field(error, "from_run",
                               "was learned on a plant of another size (states: %g, inputs: %g) "
                               "than this one (states: %zu, inputs: %zu)",
                               values[AT_STATES], values[AT_INPUTS], plant->n, plant->m);
    }
    return true;
}

bool iadp_config_inherit(iadp_config *config, iadp_knowledge knowledge, iadp_error *error) {
    if (config->type->ops->inherit == NULL) {
        return iadp_fail_field(error, "from_run", "is of no use to %s, which does not learn",
                               config->type->name);
    }
    if (knowledge.count == 0) {
        return iadp_fail_field(error, "from_run", "names a run that has learned nothing");
    }
    if (knowledge.count < AT_OBJECTIVE || knowledge.values[AT_VERSION] != FORMAT_VERSION ||
        !iadp_all_finite(knowledge.count, knowledge.values)) {
        return iadp_fail_unreadable_knowledge(error);
    }
    if (!check_origin(config, knowledge.values, error)) {
        return false;
    }
    iadp_knowledge own = iadp_knowledge_own(&config->plant, knowledge);
    if (own.count == 0) {
        return iadp_fail_unreadable_knowledge(error);
    }
    iadp_objective *objective = &config->objective;
    size_t n = config->plant.n;
    size_t m = config->plant.m;
    const double *next = iadp_unpack(knowledge.values + AT_OBJECTIVE, objective->Q, n * n);
    next = iadp_unpack(next, objective->R, m);
    next = iadp_unpack(next, objective->beta, m);
    iadp_unpack(next, objective->setpoint, n);
    return config->type->ops->inherit(config, own, error);
}
