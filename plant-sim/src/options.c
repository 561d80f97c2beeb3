#include "options.h"

#include "iadp/param_json.h"

#include <string.h>

enum {
    MAX_OPTIONS = 32 + SIM_MAX_PARAMS
};

/* One model's options, within sim_options; and the members of its group `change`. */
typedef struct {
    iadp_param all[MAX_OPTIONS];
    iadp_param change[4 + SIM_MAX_PARAMS];
} tables;

static bool is_physical(const iadp_param *param) {
    return param->offset >= offsetof(sim_physics, values);
}

static void build_change_table(const sim_model *model, iadp_param *entry) {
    for (const iadp_param *param = sim_change_params; param->name != NULL; param++) {
        *entry++ = *param;
    }
    for (const iadp_param *param = model->params; param != NULL && param->name != NULL; param++) {
        if (is_physical(param)) {
            *entry = *param;
            entry->offset += offsetof(sim_change, regime.physics);
            entry->initial = NAN;
            entry++;
        }
    }
    *entry = (iadp_param){0};
}

static void build_tables(const sim_model *model, tables *built) {
    iadp_param *entry = built->all;
    for (const iadp_param *param = model->params; param != NULL && param->name != NULL; param++) {
        *entry = *param;
        entry->offset += offsetof(sim_options, regime.physics);
        entry++;
    }
    for (const iadp_param *param = sim_common_params; param->name != NULL; param++) {
        *entry++ = *param;
    }
    build_change_table(model, built->change);
    *entry++ = (iadp_param){.name = "change",
                            .help = "A sudden change in the plant. What is left unset stays.",
                            .offset = offsetof(sim_options, change),
                            .kind = IADP_PARAM_GROUP,
                            .members = built->change,
                            .advanced = true};
    *entry = (iadp_param){0};
}

static iadp_dims dims_of(const sim_model *model) {
    return (iadp_dims){.states = model->n, .inputs = model->m};
}

static void take_signal_defaults(const sim_model *model, sim_options *options) {
    for (size_t i = 0; i < model->n; i++) {
        const sim_state *state = &model->states[i];
        options->start[i] = state->start;
        options->noise[i] = state->noise;
        options->resolution[i] = state->resolution;
        if (state->min < state->max) {
            options->state_min[i] = state->min;
            options->state_max[i] = state->max;
        }
    }
    bool symmetric = true;
    for (size_t j = 0; j < model->m; j++) {
        options->input_limit[j] = model->inputs[j].max;
        symmetric = symmetric && model->inputs[j].min == -model->inputs[j].max;
    }
    for (size_t j = 0; j < model->m && !symmetric; j++) {
        options->input_min[j] = model->inputs[j].min;
    }
    options->send_dx = model->sends_dx;
}

/* `json` matters only to a model that takes its size from it. */
static bool set_defaults(sim_model *model, const iadp_param *table, const cJSON *json,
                         sim_options *options, iadp_error *error) {
    const iadp_dims largest = {.states = IADP_MAX_STATES, .inputs = IADP_MAX_INPUTS};
    sim_physics *physics = &options->regime.physics;
    *options = (sim_options){0};
    iadp_params_reset(table, &largest, options);
    if (model->shape != NULL && !model->shape(model, json, physics, error)) {
        return false;
    }
    physics->n = model->n;
    physics->m = model->m;
    physics->engine = model->engine;
    take_signal_defaults(model, options);
    return true;
}

double sim_options_input_min(const sim_options *options, size_t j) {
    return isnan(options->input_min[0]) ? -options->input_limit[j] : options->input_min[j];
}

static bool check_limits(const sim_model *model, const sim_options *options, iadp_error *error) {
    for (size_t i = 0; i < model->n; i++) {
        if (options->state_min[i] >= options->state_max[i]) {
            return iadp_fail_field(error, "state_max", "must be above state_min (%g) for %s",
                                   options->state_min[i], model->states[i].name);
        }
    }
    for (size_t j = 0; j < model->m; j++) {
        if (sim_options_input_min(options, j) >= options->input_limit[j]) {
            return iadp_fail_field(error, "input_limit", "must be above %g for %s",
                                   isnan(options->input_min[0]) ? 0 : options->input_min[j],
                                   model->inputs[j].name);
        }
    }
    return true;
}

static bool check_velocities(const sim_model *model, const sim_options *options,
                             iadp_error *error) {
    bool any = false;
    for (size_t i = 0; i < model->n; i++) {
        any = any || model->states[i].quantity == SIM_VELOCITY;
    }
    if (any || !(options->encoders || options->differenced_velocities)) {
        return true;
    }
    return iadp_fail_field(error, options->encoders ? "encoders" : "differenced_velocities",
                           "needs positions and velocities, which %s lacks; leave it off, and "
                           "use resolution for a coarse sensor",
                           model->name);
}

static const double *changed_value(const sim_change *change, const iadp_param *param) {
    const double *value = (const double *)((const char *)change + param->offset);
    return isnan(value[0]) ? NULL : value;
}

static bool check_change(const iadp_param *table, const sim_change *change, iadp_error *error) {
    for (const iadp_param *param = table; param->name != NULL && isnan(change->time); param++) {
        if (changed_value(change, param) != NULL) {
            return iadp_fail_field(error, "change.time", "is missing; say when %s changes, in s",
                                   param->name);
        }
    }
    return true;
}

static bool check_physics(const sim_model *model, const sim_options *options, iadp_error *error) {
    if (model->check == NULL) {
        return true;
    }
    sim_regime changed;
    sim_options_changed_regime(model, options, &changed);
    return model->check(&options->regime.physics, error) &&
           (model->check(&changed.physics, error) || iadp_fail_within(error, "change"));
}

bool sim_options_read(sim_model *model, const cJSON *json, sim_options *options,
                      iadp_error *error) {
    if (cJSON_IsNull(json)) {
        json = NULL;
    }
    if (json != NULL && !cJSON_IsObject(json)) {
        return iadp_fail(error, "the plant's options must be an object, such as {\"noise\":0.01}");
    }
    tables built;
    build_tables(model, &built);
    const iadp_param *const known[] = {built.all, NULL};
    if (!iadp_params_only_known(known, NULL, json, error) ||
        !set_defaults(model, built.all, json, options, error)) {
        return false;
    }
    iadp_dims dims = dims_of(model);
    return iadp_params_read(built.all, json, &dims, options, error) &&
           check_limits(model, options, error) && check_velocities(model, options, error) &&
           check_change(built.change, &options->change, error) &&
           check_physics(model, options, error);
}

void sim_options_changed_regime(const sim_model *model, const sim_options *options,
                                sim_regime *regime) {
    const iadp_dims dims = dims_of(model);
    tables built;
    build_tables(model, &built);
    *regime = options->regime;
    for (const iadp_param *param = built.change; param->name != NULL; param++) {
        const double *value = changed_value(&options->change, param);
        if (value != NULL && param->offset >= offsetof(sim_change, regime)) {
            const size_t count =
                iadp_dim_size(param->rows, &dims) * iadp_dim_size(param->cols, &dims);
            memcpy((char *)regime + (param->offset - offsetof(sim_change, regime)), value,
                   count * sizeof *value);
        }
    }
}

cJSON *sim_options_to_json(const sim_model *model, const sim_options *options) {
    const iadp_dims dims = dims_of(model);
    tables built;
    build_tables(model, &built);
    cJSON *json = cJSON_CreateObject();
    iadp_params_fill(built.all, &dims, options, json);
    return json;
}

void sim_options_show_defaults(cJSON *list, const cJSON *defaults) {
    cJSON *entry = NULL;
    cJSON_ArrayForEach(entry, list) {
        const char *name = cJSON_GetStringValue(iadp_json_member(entry, "name"));
        const cJSON *value = iadp_json_member(defaults, name);
        if (cJSON_IsObject(value)) {
            sim_options_show_defaults(iadp_json_member(entry, "members"), value);
        } else if (value != NULL) {
            cJSON_ReplaceItemInObjectCaseSensitive(entry, "default", cJSON_Duplicate(value, true));
        }
    }
}

cJSON *sim_options_describe(const sim_model *model) {
    tables built;
    build_tables(model, &built);
    cJSON *list = cJSON_CreateArray();
    iadp_params_describe(built.all, list);

    /* The tables know nothing of a model's own start, limits and sensors. */
    sim_model plain = *model;
    sim_options options;
    iadp_error error;
    if (set_defaults(&plain, built.all, NULL, &options, &error)) {
        cJSON *defaults = sim_options_to_json(&plain, &options);
        sim_options_show_defaults(list, defaults);
        cJSON_Delete(defaults);
    }
    return list;
}
