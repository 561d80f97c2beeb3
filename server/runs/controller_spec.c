#include "runs/controller_spec.h"

#include "common/text.h"
#include "iadp/param_json.h"
#include "store/run_query.h"

#include <math.h>
#include <string.h>

static void fail_with_types(const char *given, iadp_error *error) {
    text_buffer names = {0};
    for (size_t i = 0; iadp_controller_type_at(i) != NULL; i++) {
        text_format(&names, "%s%s", i > 0 ? ", " : "", iadp_controller_type_at(i)->name);
    }
    const char *list = names.failed ? "" : names.data;
    if (given == NULL) {
        iadp_fail_field(error, "controller.type", "is required, as a string: one of %s.", list);
    } else {
        iadp_fail_field(error, "controller.type", "must be one of %s; not \"%s\".", list, given);
    }
    text_free(&names);
}

const iadp_controller_type *controller_spec_type(const cJSON *controller, iadp_error *error) {
    if (!cJSON_IsObject(controller)) {
        iadp_fail_field(error, "controller",
                        "is required, as an object with controller.type, such "
                        "as {\"type\":\"iadp-plus\"}.");
        return NULL;
    }
    const char *name = cJSON_GetStringValue(iadp_json_member(controller, "type"));
    const iadp_controller_type *type = name != NULL ? iadp_controller_type_named(name) : NULL;
    if (type == NULL) {
        fail_with_types(name, error);
        return NULL;
    }
    const iadp_param *const tables[] = {iadp_common_params, type->params, NULL};
    const char *const others[] = {"type", type->learns ? "from_run" : NULL, NULL};
    if (!iadp_params_only_known(tables, others, controller, error)) {
        iadp_fail_within(error, "controller");
        return NULL;
    }
    return type;
}

bool controller_spec_inherit(run_plan *plan, sqlite3 *db, failure *why) {
    static const char field[] = "controller.from_run";
    const cJSON *from = iadp_json_member(iadp_json_member(plan->spec, "controller"), "from_run");
    if (from == NULL || cJSON_IsNull(from)) {
        return true;
    }
    double id = cJSON_IsNumber(from) ? from->valuedouble : 0;
    if (!(id >= 1 && id <= 9e15) || id != floor(id)) {
        return iadp_fail_field(&why->error, field, "must be the id of a run: a whole number.");
    }
    if (!run_query_knowledge(db, (int64_t)id, "learned", &plan->inherited, &plan->inherited_count,
                             why)) {
        if (why->kind == FAILURE_NOT_FOUND) {
            why->kind = FAILURE_INVALID;
            iadp_fail_field(&why->error, field, "names run %.0f, which does not exist.", id);
        }
        return false;
    }
    return plan->inherited_count > 0 ||
           iadp_fail_field(&why->error, field,
                           "names run %.0f, which has learned nothing to start from.", id);
}

static void suggest_g_bar(iadp_config *config, const double *g_bar) {
    for (const iadp_param *param = config->type->params; param->name != NULL; param++) {
        double *values = (double *)((char *)config + param->offset);
        if (strcmp(param->name, "g_bar") == 0 && isnan(values[0])) {
            memcpy(values, g_bar, config->plant.n * config->plant.m * sizeof(double));
        }
    }
}

static bool configure(run_plan *plan, cJSON *controller, const double *g_bar, iadp_error *error) {
    iadp_config *config = &plan->config;
    if (plan->inherited_count > 0 && !iadp_config_inherit(config, plan_inherited(plan), error)) {
        return false;
    }
    iadp_dims dims = iadp_config_dims(config);
    if (!iadp_params_read(iadp_common_params, controller, &dims, config, error) ||
        !iadp_params_read(config->type->params, controller, &dims, config, error)) {
        return false;
    }
    if (g_bar != NULL) {
        suggest_g_bar(config, g_bar);
    }
    const iadp_model *model = config->type->model_based ? &plan->description.model : NULL;
    if (!iadp_config_complete(config, model, error)) {
        return false;
    }
    dims = iadp_config_dims(config);
    iadp_params_fill(iadp_common_params, &dims, config, controller);
    iadp_params_fill(config->type->params, &dims, config, controller);
    return true;
}

bool controller_spec_read(run_plan *plan, const double *g_bar, iadp_error *error) {
    cJSON *controller = iadp_json_member(plan->spec, "controller");
    const iadp_controller_type *type = controller_spec_type(controller, error);
    if (type == NULL) {
        return false;
    }
    iadp_config_init(&plan->config, type, &plan->description.plant, (uint64_t)plan->settings.seed);
    return configure(plan, controller, g_bar, error) || iadp_fail_within(error, "controller");
}
