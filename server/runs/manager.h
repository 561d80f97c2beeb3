/* The runs that are going: admits them, gives each a thread, and passes orders on to them. */
#ifndef SERVER_RUNS_MANAGER_H
#define SERVER_RUNS_MANAGER_H

#include "iadp/realtime.h"
#include "loop/controls.h"
#include "loop/plan.h"
#include "runs/estop.h"
#include "runs/plant_registry.h"

typedef struct run_manager run_manager;

typedef struct {
    run_store *store;
    plant_registry *plants;
    const emergency_stop *estop;
    size_t max_runs;
    iadp_realtime realtime; /* for the loops of real-time runs */
} manager_setup;

run_manager *manager_create(const manager_setup *setup);

/* Stops every run, waits until each has told its plant, and admits no more. */
void manager_shut_down(run_manager *manager);
void manager_destroy(run_manager *manager);

/* Checks a request and starts the run. */
bool manager_start(run_manager *manager, const cJSON *request, int64_t *id, failure *why);

/* Only checks it. The caller destroys the plan. */
run_plan *manager_preview(run_manager *manager, const cJSON *request, failure *why);

/* Asks a run to stop. False if it is not going. */
bool manager_stop(run_manager *manager, int64_t id);

/* Passes on {"setpoint": [...]} or {"learn": ...} to a run that is going. */
bool manager_change(run_manager *manager, int64_t id, const cJSON *request, failure *why);

/* The run that has the plant at this endpoint: 0 if none, -1 if one is only just starting. */
int64_t manager_run_on(run_manager *manager, const char *endpoint);

/* The ids of the runs that are going, as a JSON array. */
cJSON *manager_running(run_manager *manager);

#endif
