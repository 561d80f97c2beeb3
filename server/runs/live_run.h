/* One run from its request to the end of its thread. The manager's private part. */
#ifndef SERVER_RUNS_LIVE_RUN_H
#define SERVER_RUNS_LIVE_RUN_H

#include "loop/loop.h"
#include "runs/manager.h"
#include "runs/plant_access.h"

typedef struct live_run {
    /* Guarded by the manager's mutex. */
    struct live_run *next;
    int64_t id; /* 0 until it is stored */
    bool has_plant;

    run_manager *manager;
    plant_address address;
    bool is_on_held_plant;
    run_controls controls;
    run_plan *plan;
    owned_controller owned;
    plant_connection connection;
    run_channel *channel;
} live_run;

live_run *live_run_create(run_manager *manager, const plant_address *address,
                          const emergency_stop *estop);
void live_run_destroy(live_run *run);

/* Plans the run, connects its plant, and stores it as running under the id that it gives. */
bool live_run_prepare(live_run *run, const cJSON *request, run_store *store, int64_t *id,
                      failure *why);

/* For a run that has its row and its plan: connects a plant that still fits that plan. */
bool live_run_prepare_stored(live_run *run, run_store *store, failure *why);

/* Reads a request to change the setpoint or the learning of this run. */
bool live_run_read_changes(const live_run *run, const cJSON *request, run_changes *changes,
                           failure *why);

#endif
