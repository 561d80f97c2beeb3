#include "runs/live_run.h"

#include "iadp/param_json.h"
#include "store/run_table.h"

#include <stdlib.h>

live_run *live_run_create(run_manager *manager, const plant_address *address,
                          const emergency_stop *estop) {
    live_run *run = calloc(1, sizeof *run);
    if (run != NULL) {
        run->manager = manager;
        run->address = *address;
        controls_init(&run->controls, &estop->presses);
    }
    return run;
}

void live_run_destroy(live_run *run) {
    plant_disconnect(&run->connection);
    plan_destroy_controller(&run->owned);
    plan_destroy(run->plan);
    controls_destroy(&run->controls);
    free(run);
}

static bool store_as_running(const live_run *run, run_store *store, int64_t *id, failure *why) {
    cJSON *description = iadp_description_to_json(&run->plan->description);
    new_run row = {.state = "running",
                   .origin = "plant",
                   .spec = run->plan->spec,
                   .description = description,
                   .inherited = plan_inherited(run->plan)};
    bool stored = store_write(store, run_table_insert, &row, why);
    cJSON_Delete(description);
    *id = row.id;
    return stored;
}

bool live_run_prepare(live_run *run, const cJSON *request, run_store *store, int64_t *id,
                      failure *why) {
    run->plan = plant_plan_run(&run->connection, &run->address, request, store, why);
    if (run->plan == NULL ||
        !(plan_create_controller(run->plan, &run->owned) || fail_out_of_memory(why)) ||
        (run->connection.link == NULL && !plant_connect(&run->connection, &run->address, why)) ||
        !store_as_running(run, store, id, why)) {
        return false;
    }
    run->channel = store_open_channel(store, *id, loop_largest_record(run->owned.controller));
    if (run->channel == NULL) {
        store_execute(store, NULL, why, "DELETE FROM runs WHERE id = ?", "i", *id);
        return fail_out_of_memory(why);
    }
    return true;
}

/* The plant's program may have been restarted with other settings since the run was planned. */
static bool check_plant_fits(live_run *run, failure *why) {
    iadp_description now;
    if (!plant_describe(&run->connection, &run->address, spec_plant_options(run->plan->spec),
                        DESCRIBE_TIMEOUT, &now, NULL, why)) {
        return false;
    }
    const iadp_plant *planned = &run->plan->description.plant;
    iadp_limits limits = run->plan->settings.limits;
    return (now.plant.n == planned->n && now.plant.m == planned->m &&
            iadp_limits_apply(&limits, &now.plant, &why->error)) ||
           fail_as(why, FAILURE_CONFLICT,
                   "The plant \"%s\" no longer has the states, inputs or limits that this run was "
                   "planned for.",
                   run->address.name);
}

bool live_run_prepare_stored(live_run *run, run_store *store, failure *why) {
    if (!plant_connect(&run->connection, &run->address, why) || !check_plant_fits(run, why)) {
        return false;
    }
    if (plan_create_controller(run->plan, &run->owned)) {
        run->channel =
            store_open_channel(store, run->id, loop_largest_record(run->owned.controller));
    }
    return run->channel != NULL || fail_out_of_memory(why);
}

bool live_run_read_changes(const live_run *run, const cJSON *request, run_changes *changes,
                           failure *why) {
    static const iadp_param params[] = {
        {.name = "setpoint",
         .kind = IADP_PARAM_VECTOR,
         .rows = IADP_DIM_STATES,
         .offset = offsetof(run_changes, setpoint)},
        {.name = "learn", .kind = IADP_PARAM_FLAG, .offset = offsetof(run_changes, learn)},
        {0}};
    const iadp_config *config = &run->plan->config;
    iadp_dims dims = iadp_config_dims(config);
    *changes = (run_changes){.has_setpoint = iadp_json_member(request, "setpoint") != NULL,
                             .has_learn = iadp_json_member(request, "learn") != NULL};
    if (changes->has_learn && !config->type->learns) {
        return fail_as(why, FAILURE_CONFLICT, "This run's controller, %s, does not learn.",
                       config->type->name);
    }
    return iadp_params_read(params, request, &dims, changes, &why->error) &&
           (!changes->has_setpoint ||
            iadp_setpoint_check(&config->plant, changes->setpoint, &why->error));
}
