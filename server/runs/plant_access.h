/* Finding out what a plant is like, and connecting to it. */
#ifndef SERVER_RUNS_PLANT_ACCESS_H
#define SERVER_RUNS_PLANT_ACCESS_H

#include "runs/plant_registry.h"
#include "runs/simulator.h"
#include "runs/spec.h"

/* How long an external plant may take to describe itself for a run, in s. */
#define DESCRIBE_TIMEOUT 2.0

/* Start from all zeros; disconnect whether or not connecting succeeded. */
typedef struct {
    iadp_link *link;
    simulator sim;
} plant_connection;

/* Opens a link. For a built-in model this starts a simulator, and waits until it answers. */
bool plant_connect(plant_connection *connection, const plant_address *address, failure *why);
void plant_disconnect(plant_connection *connection);

/* Asks an external plant to describe itself. `message` is as in iadp_link_describe. */
bool plant_describe(const plant_connection *connection, const plant_address *address,
                    const cJSON *options, double timeout, iadp_description *description,
                    cJSON **message, failure *why);

/* A built-in model's facts, without a process. The caller deletes facts->options. */
bool plant_model_facts(const char *model, const cJSON *options, plant_facts *facts, failure *why);

/* Plans a run for a request that has passed spec_plant_name. An external plant is asked what it is
 * like, and left connected. */
run_plan *plant_plan_run(plant_connection *connection, const plant_address *address,
                         const cJSON *request, run_store *store, failure *why);

#endif
