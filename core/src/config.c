/* The settings that all controllers share, and the steps of setting one up. */
#include "controller_ops.h"
#include "matrix.h"
#include "numbers.h"

#define OBJECTIVE(member) .name = #member, .offset = offsetof(iadp_config, objective.member)

const iadp_param iadp_common_params[] = {
    {OBJECTIVE(Q), .kind = IADP_PARAM_MATRIX, .rows = IADP_DIM_STATES, .cols = IADP_DIM_STATES,
     .initial = 1,
     .help = "Weight of the state's error in the cost: symmetric and positive semidefinite."},
    {OBJECTIVE(R), .kind = IADP_PARAM_VECTOR, .rows = IADP_DIM_INPUTS, .range = IADP_RANGE_POSITIVE,
     .initial = 1, .compact = true, .help = "Weight of each input in the cost. The paper has 1."},
    {OBJECTIVE(beta), .kind = IADP_PARAM_VECTOR, .rows = IADP_DIM_INPUTS,
     .range = IADP_RANGE_POSITIVE, .initial = NAN, .compact = true, .advanced = true,
     .help = "Where each input saturates, in the policy and in the cost. By default, the larger "
             "magnitude of its two limits."},
    {OBJECTIVE(setpoint), .kind = IADP_PARAM_VECTOR, .rows = IADP_DIM_STATES,
     .help = "The state to regulate to."},
    {.name = "learn",
     .offset = offsetof(iadp_config, learn),
     .kind = IADP_PARAM_FLAG,
     .initial = 1,
     .help = "Whether a learning controller learns. If not, it is frozen and does not probe."},
    {0},
};

/* Zero, unless the limits exclude it. */
static double default_setpoint(double low, double high) {
    if ((low > 0 || high < 0) && isfinite(high - low)) {
        return (low + high) / 2;
    }
    return iadp_clamp(0, low, high);
}

iadp_dims iadp_config_dims(const iadp_config *config) {
    const struct iadp_controller_ops *ops = config->type->ops;
    return (iadp_dims){config->plant.n, config->plant.m,
                       ops->terms != NULL ? ops->terms(config) : 0};
}

void iadp_config_init(iadp_config *config, const iadp_controller_type *type,
                      const iadp_plant *plant, uint64_t seed) {
    config->type = type;
    config->plant = *plant;
    config->seed = seed;
    iadp_dims dims = {plant->n, plant->m, 0};
    iadp_params_reset(iadp_common_params, &dims, config);
    iadp_params_reset(type->params, &dims, config);
    for (size_t i = 0; i < plant->n; i++) {
        config->objective.setpoint[i] = default_setpoint(plant->x_min[i], plant->x_max[i]);
    }
    if (type->ops->defaults != NULL) {
        type->ops->defaults(config);
    }
}

bool iadp_setpoint_check(const iadp_plant *plant, const double *setpoint, iadp_error *error) {
    for (size_t i = 0; i < plant->n; i++) {
        double value = setpoint[i];
        if (!isfinite(value)) {
            return iadp_fail_field(error, "setpoint", "must be finite");
        }
        bool below = value < plant->x_min[i];
        if (below || value > plant->x_max[i]) {
            return iadp_fail_field(error, "setpoint",
                                   "is %g for state %zu, %s its limit of %g; choose one within "
                                   "the limits",
                                   value, i + 1, below ? "below" : "above",
                                   below ? plant->x_min[i] : plant->x_max[i]);
        }
    }
    return true;
}

static bool check_state_weight(size_t n, const double *Q, iadp_error *error) {
    if (!iadp_matrix_is_symmetric(n, Q)) {
        return iadp_fail_field(error, "Q", "must be symmetric");
    }
    if (!iadp_matrix_is_semidefinite(n, Q)) {
        return iadp_fail_field(error, "Q",
                               "must be positive semidefinite, but is indefinite or negative: "
                               "some errors would lower the cost");
    }
    return true;
}

bool iadp_config_complete(iadp_config *config, const iadp_model *model, iadp_error *error) {
    const iadp_controller_type *type = config->type;
    const iadp_plant *plant = &config->plant;
    iadp_objective *objective = &config->objective;
    if (isnan(objective->beta[0])) {
        for (size_t j = 0; j < plant->m; j++) {
            objective->beta[j] = fmax(fabs(plant->u_min[j]), fabs(plant->u_max[j]));
        }
    }
    iadp_dims dims = iadp_config_dims(config);
    return iadp_params_check(iadp_common_params, &dims, config, error) &&
           check_state_weight(plant->n, objective->Q, error) &&
           iadp_setpoint_check(plant, objective->setpoint, error) &&
           iadp_params_check(type->params, &dims, config, error) &&
           (type->ops->complete == NULL ||
            type->ops->complete(config, type->model_based ? model : NULL, error));
}
