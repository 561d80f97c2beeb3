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

/* Finds the plant that a request names, having checked what can be checked without it. */
bool manager_find_plant(run_manager *manager, const cJSON *request, plant_address *address,
                        failure *why);

/* Keeps an external plant for a series of runs, which count as one against the limit. The hold is
 * the caller's, and must stay where it is until it is released. */
typedef struct plant_hold {
    struct plant_hold *next;
    plant_address address;
    unsigned presses; /* of the emergency stop, when it was taken */
} plant_hold;

bool manager_hold(run_manager *manager, plant_hold *hold, failure *why);
void manager_release(run_manager *manager, plant_hold *hold);

/* Starts, on a held plant, a run that is stored already. Ending it after a failure is the caller's
 * job. */
bool manager_start_stored(run_manager *manager, const plant_hold *hold, int64_t id, failure *why);

/* Asks a run to stop. False if it is not going. */
bool manager_stop(run_manager *manager, int64_t id);

/* Passes on {"setpoint": [...]} or {"learn": ...} to a run that is going. */
bool manager_change(run_manager *manager, int64_t id, const cJSON *request, failure *why);

/* The run that has the plant at this endpoint: 0 if none, -1 if one is only just starting, or
 * the plant is held between two. */
int64_t manager_run_on(run_manager *manager, const char *endpoint);

/* The ids of the runs that are going, as a JSON array. */
cJSON *manager_running(run_manager *manager);

#endif
