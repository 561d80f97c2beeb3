/* A run's own limits, and how they combine with the plant's. */
#include "iadp/supervisor.h"

#include <math.h>

#define LIMIT(member, dim)                                                               \
    .name = #member, .offset = offsetof(iadp_limits, member), .kind = IADP_PARAM_VECTOR, \
    .rows = (dim)

const iadp_param iadp_limits_params[] = {
    {LIMIT(state_min, IADP_DIM_STATES), .initial = -INFINITY,
     .help = "The run trips when a state falls below this. Null keeps the plant's limit."},
    {LIMIT(state_max, IADP_DIM_STATES), .initial = INFINITY,
     .help = "The run trips when a state rises above this. Null keeps the plant's limit."},
    {LIMIT(input_min, IADP_DIM_INPUTS), .initial = -INFINITY,
     .help = "No command goes below this. Null keeps the plant's limit."},
    {LIMIT(input_max, IADP_DIM_INPUTS), .initial = INFINITY,
     .help = "No command goes above this. Null keeps the plant's limit."},
    {LIMIT(slew, IADP_DIM_INPUTS), .unit = "per s", .range = IADP_RANGE_POSITIVE,
     .initial = INFINITY,
     .help = "How fast each command may change. Going to the safe inputs is never slowed."},
    {0},
};

/* The lower and upper limits of all states, or of all inputs. */
typedef struct {
    const char *noun, *low_field, *high_field;
    size_t count;
    double *low, *high;
    double *plant_low, *plant_high;
} band;

static bool refuse_wider(const band *b, const char *field, size_t i, double asked, double allowed,
                         iadp_error *error) {
    return iadp_fail_field(error, field,
                           "is %g for %s %zu, beyond the plant's own limit of %g; a run may only "
                           "tighten a limit",
                           asked, b->noun, i + 1, allowed);
}

static bool tighten(const band *b, iadp_error *error) {
    for (size_t i = 0; i < b->count; i++) {
        double low = b->low[i] == -INFINITY ? b->plant_low[i] : b->low[i];
        double high = b->high[i] == INFINITY ? b->plant_high[i] : b->high[i];
        if (low < b->plant_low[i]) {
            return refuse_wider(b, b->low_field, i, low, b->plant_low[i], error);
        }
        if (high > b->plant_high[i]) {
            return refuse_wider(b, b->high_field, i, high, b->plant_high[i], error);
        }
        if (!(low < high)) {
            return iadp_fail_field(error, b->low[i] == -INFINITY ? b->high_field : b->low_field,
                                   "leaves no room for %s %zu: the lower limit %g must be below "
                                   "the upper limit %g",
                                   b->noun, i + 1, low, high);
        }
        b->low[i] = b->plant_low[i] = low;
        b->high[i] = b->plant_high[i] = high;
    }
    return true;
}

static bool check_safe_inputs(const iadp_plant *plant, iadp_error *error) {
    for (size_t j = 0; j < plant->m; j++) {
        double safe = plant->u_safe[j];
        if (safe < plant->u_min[j] || safe > plant->u_max[j]) {
            return iadp_fail_field(error, safe < plant->u_min[j] ? "input_min" : "input_max",
                                   "must leave the safe value of input %zu, %g, within the limits",
                                   j + 1, safe);
        }
    }
    return true;
}

bool iadp_limits_apply(iadp_limits *limits, iadp_plant *plant, iadp_error *error) {
    iadp_dims dims = {plant->n, plant->m, 0};
    iadp_limits filled = *limits;
    iadp_plant tight = *plant;
    band states = {"state",          "state_min",      "state_max", plant->n,
                   filled.state_min, filled.state_max, tight.x_min, tight.x_max};
    band inputs = {"input",          "input_min",      "input_max", plant->m,
                   filled.input_min, filled.input_max, tight.u_min, tight.u_max};
    if (!iadp_params_check(iadp_limits_params, &dims, limits, error) || !tighten(&states, error) ||
        !tighten(&inputs, error) || !check_safe_inputs(&tight, error)) {
        return false;
    }
    *limits = filled;
    *plant = tight;
    return true;
}
