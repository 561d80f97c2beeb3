#include "model.h"

#include <stdio.h>
#include <string.h>

#define MODELS(X)              \
    X(sim_pendulum)            \
    X(sim_inverted_pendulum)   \
    X(sim_cart_pole)           \
    X(sim_rotary_pendulum)     \
    X(sim_dc_motor)            \
    X(sim_f16)                 \
    X(sim_nonlinear_benchmark) \
    X(sim_two_link_arm)        \
    X(sim_heater)              \
    X(sim_linear)

#define DECLARE(model) extern const sim_model model;
#define ADDRESS(model) &(model),

MODELS(DECLARE)
static const sim_model *const models[] = {MODELS(ADDRESS)};
static const size_t model_count = sizeof(models) / sizeof(const sim_model *);

const char *iadp_sim_model_name(size_t index) {
    return index < model_count ? models[index]->name : NULL;
}

const sim_model *sim_find_model(const char *name, iadp_error *error) {
    char names[256] = "";
    for (size_t i = 0; i < model_count; i++) {
        if (strcmp(models[i]->name, name) == 0) {
            return models[i];
        }
        const size_t used = strlen(names);
        snprintf(names + used, sizeof names - used, "%s%s", i > 0 ? ", " : "", models[i]->name);
    }
    iadp_fail(error, "there is no model \"%s\"; choose one of %s", name, names);
    return NULL;
}
