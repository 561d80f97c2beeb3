#include "runs/plant_access.h"

#include "iadp/sim.h"

#include <stdlib.h>

/* In s. */
static const double SIMULATOR_TIMEOUT = 10.0;

bool plant_connect(plant_connection *connection, const plant_address *address, failure *why) {
    bool builtin = plant_is_builtin(address);
    bool secured = address->keys.plant_public[0] != '\0';
    if (secured && address->keys.own_secret[0] == '\0') {
        return fail_as(why, FAILURE_UNREACHABLE,
                       "The plant \"%s\" needs CURVE: start the server with --curve-key FILE.",
                       address->name);
    }
    if (builtin && !simulator_start(&connection->sim, address->name, why)) {
        return false;
    }
    connection->link = iadp_link_open(builtin ? connection->sim.endpoint : address->endpoint,
                                      secured ? &address->keys : NULL, &why->error);
    if (connection->link == NULL) {
        why->kind = FAILURE_UNREACHABLE;
        return false;
    }
    iadp_description unused;
    return !builtin ||
           plant_describe(connection, address, NULL, SIMULATOR_TIMEOUT, &unused, NULL, why);
}

void plant_disconnect(plant_connection *connection) {
    if (connection->link != NULL) {
        iadp_link_close(connection->link);
        connection->link = NULL;
    }
    simulator_end(&connection->sim);
}

bool plant_describe(const plant_connection *connection, const plant_address *address,
                    const cJSON *options, double timeout, iadp_description *description,
                    cJSON **message, failure *why) {
    iadp_error error;
    switch (iadp_link_describe(connection->link, options, timeout, description, message, &error)) {
    case IADP_DESCRIBED:
        return true;
    case IADP_DESCRIBE_SILENT:
        return fail_as(
            why, FAILURE_UNREACHABLE,
            "The plant \"%s\" is unreachable: nothing answered at %s within %g s. Check "
            "that its program is running and bound there, and that any CURVE keys match.",
            address->name, address->endpoint, timeout);
    case IADP_DESCRIBE_REFUSED:
        return iadp_fail_field(&why->error, "plant_options", "were refused by the plant: %s",
                               error.message);
    default:
        return fail_as(why, FAILURE_INVALID, "The plant \"%s\" answered, but %s", address->name,
                       error.message);
    }
}

bool plant_model_facts(const char *model, const cJSON *options, plant_facts *facts, failure *why) {
    iadp_sim *sim = iadp_sim_create(model, options, &why->error);
    if (sim == NULL) {
        return iadp_fail_within(&why->error, "plant_options");
    }
    facts->description = *iadp_sim_description(sim);
    facts->options = iadp_sim_options(sim);
    facts->has_g_bar = true;
    iadp_sim_nominal_g_bar(sim, facts->g_bar);
    iadp_sim_destroy(sim);
    return true;
}

run_plan *plant_plan_run(plant_connection *connection, const plant_address *address,
                         const cJSON *request, run_store *store, failure *why) {
    const cJSON *options = spec_plant_options(request);
    plant_facts facts = {0};
    bool known = plant_is_builtin(address)
                     ? plant_model_facts(address->name, options, &facts, why)
                     : plant_connect(connection, address, why) &&
                           plant_describe(connection, address, options, DESCRIBE_TIMEOUT,
                                          &facts.description, NULL, why);
    sqlite3 *db = known ? store_open_reader(store, why) : NULL;
    run_plan *plan = db != NULL ? spec_plan(request, &facts, db, why) : NULL;
    sqlite3_close(db);
    cJSON_Delete(facts.options);
    return plan;
}
