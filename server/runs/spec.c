#include "runs/spec.h"

#include "iadp/param_json.h"
#include "runs/controller_spec.h"
#include "store/run_query.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_NAME_BYTES = 200
};

static const double DEFAULT_DURATION = 10;

/* In s. */
#define MIN_PERIOD 1e-6
#define MAX_PERIOD 3600.0
#define MAX_DURATION 1e9

static const char *const CLOCKS[] = {"lockstep", "realtime", NULL};

#define SETTING(member) .name = #member, .offset = offsetof(run_settings, member)

const iadp_param spec_params[] = {
    {SETTING(clock), .kind = IADP_PARAM_CHOICE, .choices = CLOCKS,
     .help = "In lockstep the plant waits for each command, and runs as fast as it can. In real "
             "time it keeps its own pace. The default is lockstep where the plant offers it."},
    {SETTING(duration), .kind = IADP_PARAM_NUMBER, .unit = "s", .range = IADP_RANGE_BETWEEN,
     .min = 0, .max = MAX_DURATION, .initial = NAN,
     .help = "Plant time that an attempt must last; 0 runs until stopped. The default is the "
             "plant's suggestion, or else the longer of 10 s and 1000 periods."},
    {SETTING(attempts), .kind = IADP_PARAM_INTEGER, .range = IADP_RANGE_BETWEEN, .min = 1,
     .max = 1000, .initial = 1,
     .help = "Starts in all. After a state limit trips on a plant that resets, the run starts "
             "again with what it has learned."},
    {SETTING(seed), .kind = IADP_PARAM_INTEGER, .range = IADP_RANGE_BETWEEN, .min = 0,
     .max = UINT32_MAX, .initial = 1,
     .help = "Seeds the simulator's noise and the controller's probing."},
    {SETTING(period), .kind = IADP_PARAM_NUMBER, .unit = "s", .range = IADP_RANGE_BETWEEN,
     .min = MIN_PERIOD, .max = MAX_PERIOD, .initial = NAN, .advanced = true,
     .help = "Time between samples. The default is the plant's."},
    {SETTING(watchdog), .kind = IADP_PARAM_NUMBER, .unit = "s", .range = IADP_RANGE_BETWEEN,
     .min = 1e-3, .max = 86400, .initial = NAN, .advanced = true,
     .help = "Wall time after which either end gives up on a silent other. The default is 5 s in "
             "lockstep, and the larger of 0.1 s and five periods in real time."},
    {SETTING(limits), .kind = IADP_PARAM_GROUP, .members = iadp_limits_params, .advanced = true,
     .help = "Limits for this run, which may only be tighter than the plant's."},
    {0}};

static bool is_absent(const cJSON *value) {
    return value == NULL || cJSON_IsNull(value);
}

bool spec_check_name(const cJSON *name, failure *why) {
    return (cJSON_IsString(name) && strlen(name->valuestring) <= MAX_NAME_BYTES) ||
           iadp_fail_field(&why->error, "name", "must be a string of at most %d bytes.",
                           MAX_NAME_BYTES);
}

const cJSON *spec_plant_options(const cJSON *request) {
    const cJSON *options = iadp_json_member(request, "plant_options");
    return is_absent(options) ? NULL : options;
}

const char *spec_plant_name(const cJSON *request, failure *why) {
    static const iadp_param *const tables[] = {spec_params, NULL};
    static const char *const others[] = {"name", "plant", "plant_options", "controller", NULL};
    const cJSON *name = iadp_json_member(request, "name");
    const cJSON *options = spec_plant_options(request);
    const char *plant = cJSON_GetStringValue(iadp_json_member(request, "plant"));
    iadp_error *error = &why->error;
    bool ok = (cJSON_IsObject(request) || iadp_fail(error, "A run must be a JSON object.")) &&
              iadp_params_only_known(tables, others, request, error) &&
              (is_absent(name) || spec_check_name(name, why)) &&
              (plant != NULL || iadp_fail_field(error, "plant",
                                                "is required, as a string: the "
                                                "name of one in GET /api/v1/plants.")) &&
              (options == NULL || cJSON_IsObject(options) ||
               iadp_fail_field(error, "plant_options", "must be an object.")) &&
              controller_spec_type(iadp_json_member(request, "controller"), error) != NULL;
    return ok ? plant : NULL;
}

static void derive_settings(run_settings *settings, const iadp_description *description) {
    if (isnan(settings->period)) {
        settings->period = description->plant.period;
    }
    if (isnan(settings->duration)) {
        double suggested = description->duration;
        settings->duration = suggested >= settings->period && suggested <= MAX_DURATION
                                 ? suggested
                                 : fmax(DEFAULT_DURATION, 1000 * settings->period);
    }
    if (isnan(settings->watchdog)) {
        settings->watchdog = iadp_default_watchdog((iadp_clock)settings->clock, settings->period);
    }
}

static bool check_settings(const run_settings *settings, const iadp_description *description,
                           iadp_error *error) {
    /* The plant's own has not been checked, and a stored spec must read back. */
    if (settings->period < MIN_PERIOD || settings->period > MAX_PERIOD) {
        return iadp_fail_field(error, "period",
                               "must be given, from %g to %g s: the plant's own is %g s.",
                               MIN_PERIOD, MAX_PERIOD, settings->period);
    }
    bool realtime = settings->clock == IADP_REALTIME;
    if (!(realtime ? description->realtime : description->lockstep)) {
        return iadp_fail_field(error, "clock", "must be \"%s\": this plant offers no other.",
                               CLOCKS[!realtime]);
    }
    if (realtime && settings->watchdog <= settings->period) {
        return iadp_fail_field(error, "watchdog",
                               "must be longer than the period of %g s in real time, or it would "
                               "fire between two samples.",
                               settings->period);
    }
    if (settings->duration > 0 && settings->duration < settings->period) {
        return iadp_fail_field(error, "duration",
                               "must be at least one period (%g s), or 0 to run until stopped.",
                               settings->period);
    }
    return true;
}

static bool read_settings(run_plan *plan, iadp_error *error) {
    run_settings *settings = &plan->settings;
    iadp_plant *plant = &plan->description.plant;
    iadp_dims dims = {.states = plant->n, .inputs = plant->m};
    iadp_params_reset(spec_params, &dims, settings);
    settings->clock = plan->description.lockstep ? IADP_LOCKSTEP : IADP_REALTIME;
    if (!iadp_params_read(spec_params, plan->spec, &dims, settings, error)) {
        return false;
    }
    derive_settings(settings, &plan->description);
    plant->period = settings->period;
    if (!check_settings(settings, &plan->description, error)) {
        return false;
    }
    if (!iadp_limits_apply(&settings->limits, plant, error)) {
        return iadp_fail_within(error, "limits");
    }
    iadp_params_fill(spec_params, &dims, settings, plan->spec);
    return true;
}

static void set_member(cJSON *object, const char *name, cJSON *value) {
    if (!cJSON_HasObjectItem(object, name)) {
        cJSON_AddItemToObject(object, name, value);
    } else {
        cJSON_ReplaceItemInObjectCaseSensitive(object, name, value);
    }
}

static void fill_name_and_options(run_plan *plan, const plant_facts *facts) {
    if (is_absent(iadp_json_member(plan->spec, "name"))) {
        iadp_error name;
        iadp_fail(&name, "%s on %s", plan->config.type->name,
                  cJSON_GetStringValue(iadp_json_member(plan->spec, "plant")));
        set_member(plan->spec, "name", cJSON_CreateString(name.message));
    }
    if (facts->options != NULL) {
        set_member(plan->spec, "plant_options", cJSON_Duplicate(facts->options, true));
    } else if (spec_plant_options(plan->spec) == NULL) {
        set_member(plan->spec, "plant_options", cJSON_CreateObject());
    }
}

static run_plan *new_plan(const cJSON *request, failure *why) {
    run_plan *plan = calloc(1, sizeof *plan);
    if (plan == NULL || (plan->spec = cJSON_Duplicate(request, true)) == NULL) {
        free(plan);
        fail_out_of_memory(why);
        return NULL;
    }
    return plan;
}

static run_plan *kept_if(bool ok, run_plan *plan) {
    if (!ok) {
        plan_destroy(plan);
    }
    return ok ? plan : NULL;
}

run_plan *spec_plan(const cJSON *request, const plant_facts *facts, sqlite3 *db, failure *why) {
    run_plan *plan = new_plan(request, why);
    if (plan == NULL) {
        return NULL;
    }
    plan->description = facts->description;
    bool ok = read_settings(plan, &why->error) && controller_spec_inherit(plan, db, why) &&
              controller_spec_read(plan, facts->has_g_bar ? facts->g_bar : NULL, &why->error);
    if (ok) {
        fill_name_and_options(plan, facts);
    }
    return kept_if(ok, plan);
}

run_plan *spec_plan_of_run(sqlite3 *db, int64_t run, failure *why) {
    cJSON *spec = run_query_json(db, run, "spec", why);
    cJSON *description = spec != NULL ? run_query_json(db, run, "description", why) : NULL;
    run_plan *plan = description != NULL ? new_plan(spec, why) : NULL;
    bool ok =
        plan != NULL && iadp_description_from_json(description, &plan->description, &why->error) &&
        run_query_knowledge(db, run, "inherited", &plan->inherited, &plan->inherited_count, why) &&
        read_settings(plan, &why->error) && controller_spec_read(plan, NULL, &why->error);
    cJSON_Delete(spec);
    cJSON_Delete(description);
    return kept_if(ok, plan);
}
