#include "runs/learned_policy.h"

#include "runs/spec.h"
#include "store/run_query.h"

#include <stdlib.h>

/* As a run with `from_run` and learn:false would begin. */
static bool take_up_knowledge(run_plan *plan, sqlite3 *db, int64_t run, failure *why) {
    free(plan->inherited);
    if (!run_query_knowledge(db, run, "learned", &plan->inherited, &plan->inherited_count, why)) {
        return false;
    }
    if (plan->inherited_count == 0) {
        return fail_as(why, FAILURE_CONFLICT, "Run %lld has not stored a policy yet.",
                       (long long)run);
    }
    iadp_config *config = &plan->config;
    config->learn = false;
    return iadp_config_inherit(config, plan_inherited(plan), &why->error) &&
           iadp_config_complete(config, config->type->model_based ? &plan->description.model : NULL,
                                &why->error);
}

static bool take_up_setpoint(run_plan *plan, sqlite3 *db, int64_t run, failure *why) {
    cJSON *progress = run_query_json(db, run, "progress", why);
    const cJSON *setpoint = iadp_json_member(progress, "setpoint");
    const cJSON *entry = setpoint != NULL ? setpoint->child : NULL;
    for (size_t i = 0; entry != NULL && i < plan->config.plant.n; i++, entry = entry->next) {
        plan->config.objective.setpoint[i] = entry->valuedouble;
    }
    bool ok = progress != NULL;
    cJSON_Delete(progress);
    return ok;
}

bool learned_policy_open(learned_policy *policy, sqlite3 *db, int64_t run, failure *why) {
    *policy = (learned_policy){.plan = spec_plan_of_run(db, run, why)};
    run_plan *plan = policy->plan;
    if (plan == NULL || !(plan->config.type->learns ? take_up_knowledge(plan, db, run, why)
                                                    : take_up_setpoint(plan, db, run, why))) {
        return false;
    }
    if (!plan_create_controller(plan, &policy->owned)) {
        return fail_out_of_memory(why);
    }
    double u[IADP_MAX_INPUTS];
    double value = 0;
    return iadp_controller_evaluate(policy->owned.controller, plan->config.objective.setpoint, u,
                                    &value) ||
           fail_as(why, FAILURE_CONFLICT,
                   "The command of %s is not a function of the state alone, so run %lld has no "
                   "policy to map or export.",
                   plan->config.type->name, (long long)run);
}

void learned_policy_close(learned_policy *policy) {
    plan_destroy_controller(&policy->owned);
    plan_destroy(policy->plan);
    policy->plan = NULL;
}
