#include "logs/log_plan.h"

#include <math.h>
#include <string.h>

enum {
    MAX_RECORDINGS = 1000 /* as many attempts as a run may have */
};

static void overlay(cJSON *object, const cJSON *value) {
    if (value != NULL && !cJSON_IsNull(value)) {
        cJSON_DeleteItemFromObjectCaseSensitive(object, value->string);
        cJSON_AddItemToObject(object, value->string, cJSON_Duplicate(value, true));
    }
}

static bool set_controller(cJSON *controller, const log_request *request, iadp_error *error) {
    static const char *const shortcuts[] = {"Q", "R", "setpoint"};
    const cJSON *given = log_request_member(request, "controller");
    if (given != NULL && !cJSON_IsObject(given)) {
        return iadp_fail_field(error, "controller", "must be an object, such as {\"beta\":5}.");
    }
    cJSON_AddStringToObject(controller, "type", "iadp-plus");
    const cJSON *setting = NULL;
    cJSON_ArrayForEach(setting, given) {
        overlay(controller, setting);
    }
    for (size_t i = 0; i < sizeof shortcuts / sizeof shortcuts[0]; i++) {
        const cJSON *shortcut = log_request_member(request, shortcuts[i]);
        if (shortcut != NULL && iadp_json_member(given, shortcuts[i]) != NULL) {
            return iadp_fail_field(error, shortcuts[i], "is given twice: also in controller.");
        }
        overlay(controller, shortcut);
    }
    const char *name = cJSON_GetStringValue(iadp_json_member(controller, "type"));
    const iadp_controller_type *type = name != NULL ? iadp_controller_type_named(name) : NULL;
    if (type != NULL && !type->learns_from_logs) {
        return iadp_fail_field(error, "controller.type",
                               "is %s, which cannot learn from a log. Use iadp-plus.", name);
    }
    return !cJSON_IsFalse(iadp_json_member(controller, "learn")) ||
           iadp_fail_field(error, "controller.learn",
                           "must be true here. Freeze the policy in the run that uses it.");
}

static bool check_extent(const log_source *source, iadp_error *error) {
    if (source->attempts > MAX_RECORDINGS) {
        return iadp_fail(error,
                         "The log begins anew %lld times, and at most %d recordings fit a run.",
                         (long long)source->attempts, MAX_RECORDINGS);
    }
    return (source->period >= 1e-6 && source->period <= 3600 && source->duration <= 1e9) ||
           iadp_fail_field(error, "time_unit",
                           "must be wrong: the log would last %g s, in steps of %g s, and a step "
                           "must be from 1e-6 to 3600 s.",
                           source->duration, source->period);
}

run_plan *log_plan(log_source *source, const log_request *request, sqlite3 *db, failure *why) {
    cJSON *spec = source->spec;
    if (!check_extent(source, &why->error) ||
        !set_controller(iadp_json_member(spec, "controller"), request, &why->error)) {
        return NULL;
    }
    overlay(spec, log_request_member(request, "name"));
    overlay(spec, log_request_member(request, "plant_options"));
    cJSON *limits = cJSON_AddObjectToObject(spec, "limits");
    overlay(limits, log_request_member(request, "input_min"));
    overlay(limits, log_request_member(request, "input_max"));
    cJSON_AddNumberToObject(spec, "period", source->period);
    cJSON_AddNumberToObject(spec, "duration", fmax(source->duration, source->period));
    cJSON_AddNumberToObject(spec, "attempts", (double)source->attempts);
    /* A log waits for its reader, whatever the plant would do. */
    source->facts.description.lockstep = true;
    return spec_plant_name(spec, why) != NULL ? spec_plan(spec, &source->facts, db, why) : NULL;
}
