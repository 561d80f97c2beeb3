#include "runs/manager.h"

#include "common/log.h"
#include "common/priority.h"
#include "runs/live_run.h"

#include <stdlib.h>
#include <string.h>

enum {
    LOOP_STACK_BYTES = 1 << 20
};

struct run_manager {
    manager_setup setup;
    pthread_mutex_t mutex; /* no loop takes it while its plant is running */
    pthread_cond_t emptied;
    live_run *runs;
    plant_hold *holds;
    bool closed;
};

run_manager *manager_create(const manager_setup *setup) {
    run_manager *manager = calloc(1, sizeof *manager);
    if (manager != NULL) {
        manager->setup = *setup;
        pthread_mutex_init(&manager->mutex, NULL);
        pthread_cond_init(&manager->emptied, NULL);
    }
    return manager;
}

void manager_shut_down(run_manager *manager) {
    pthread_mutex_lock(&manager->mutex);
    manager->closed = true;
    for (live_run *run = manager->runs; run != NULL; run = run->next) {
        controls_request_stop(&run->controls, "The run was stopped because the server shut down.");
    }
    while (manager->runs != NULL) {
        pthread_cond_wait(&manager->emptied, &manager->mutex);
    }
    pthread_mutex_unlock(&manager->mutex);
}

void manager_destroy(run_manager *manager) {
    if (manager != NULL) {
        pthread_cond_destroy(&manager->emptied);
        pthread_mutex_destroy(&manager->mutex);
        free(manager);
    }
}

/* These five need the mutex held. */

static live_run *find_by_id(const run_manager *manager, int64_t id) {
    live_run *run = manager->runs;
    while (run != NULL && !(run->has_plant && run->id == id && id > 0)) {
        run = run->next;
    }
    return run;
}

static live_run *find_by_endpoint(const run_manager *manager, const char *endpoint) {
    live_run *run = endpoint[0] != '\0' ? manager->runs : NULL;
    while (run != NULL && !(run->has_plant && strcmp(run->address.endpoint, endpoint) == 0)) {
        run = run->next;
    }
    return run;
}

static bool is_held(const run_manager *manager, const char *endpoint) {
    const plant_hold *hold = manager->holds;
    while (hold != NULL && strcmp(hold->address.endpoint, endpoint) != 0) {
        hold = hold->next;
    }
    return hold != NULL;
}

static bool is_open(const run_manager *manager, failure *why) {
    return estop_check_clear(manager->setup.estop, why) &&
           (!manager->closed || fail_as(why, FAILURE_UNAVAILABLE, "The server is shutting down."));
}

static bool has_room_for(const run_manager *manager, const plant_address *address, failure *why) {
    size_t going = 0;
    for (const live_run *run = manager->runs; run != NULL; run = run->next) {
        going += run->has_plant && !run->is_on_held_plant;
    }
    for (const plant_hold *hold = manager->holds; hold != NULL; hold = hold->next) {
        going++;
    }
    if (is_held(manager, address->endpoint)) {
        return fail_as(why, FAILURE_CONFLICT,
                       "The plant \"%s\" is busy with a sweep. Cancel that, or wait for it.",
                       address->name);
    }
    if (find_by_endpoint(manager, address->endpoint) != NULL) {
        return fail_as(why, FAILURE_CONFLICT,
                       "The plant \"%s\" is busy with another run. Stop that one, or wait for it.",
                       address->name);
    }
    return going < manager->setup.max_runs ||
           fail_as(why, FAILURE_TOO_MANY,
                   "%zu runs are going, which is this server's limit (--max-runs). Wait for one to "
                   "end, or use a sweep.",
                   going);
}

static bool admit(run_manager *manager, live_run *run, failure *why) {
    pthread_mutex_lock(&manager->mutex);
    run->has_plant = is_open(manager, why) &&
                     (run->is_on_held_plant || has_room_for(manager, &run->address, why));
    if (run->has_plant) {
        run->next = manager->runs;
        manager->runs = run;
    }
    pthread_mutex_unlock(&manager->mutex);
    return run->has_plant;
}

static void release_plant(void *context) {
    live_run *run = context;
    plant_disconnect(&run->connection);
    pthread_mutex_lock(&run->manager->mutex);
    run->has_plant = false;
    pthread_mutex_unlock(&run->manager->mutex);
}

/* Once the run is off the list, a server that is shutting down may exit. */
static void retire(live_run *run) {
    run_manager *manager = run->manager;
    release_plant(run);
    pthread_mutex_lock(&manager->mutex);
    live_run **link = &manager->runs;
    while (*link != run) {
        link = &(*link)->next;
    }
    *link = run->next;
    live_run_destroy(run);
    pthread_cond_broadcast(&manager->emptied);
    pthread_mutex_unlock(&manager->mutex);
}

static void *run_thread(void *argument) {
    live_run *run = argument;
    iadp_error warning;
    bool realtime = run->plan->settings.clock == IADP_REALTIME;
    bool refused = false;
    if (realtime) {
        priority_begin_realtime();
        refused =
            !iadp_link_realtime(run->connection.link, &run->manager->setup.realtime, &warning);
    }
    loop_run(&(loop_setup){.plan = run->plan,
                           .controller = run->owned.controller,
                           .port = port_over_link(run->connection.link),
                           .controls = &run->controls,
                           .channel = run->channel,
                           .release_plant = release_plant,
                           .context = run,
                           .warning = refused ? warning.message : NULL});
    if (realtime) {
        priority_end_realtime();
    }
    retire(run);
    return NULL;
}

static bool start_thread(live_run *run, failure *why) {
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, LOOP_STACK_BYTES);
    pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
    pthread_t thread;
    bool started = pthread_create(&thread, &attributes, run_thread, run) == 0;
    pthread_attr_destroy(&attributes);
    if (!started) {
        fail_out_of_memory(why);
        channel_end(run->channel, &(run_ending){.state = RUN_STOPPED, .cause = why->error});
    }
    return started;
}

bool manager_find_plant(run_manager *manager, const cJSON *request, plant_address *address,
                        failure *why) {
    const char *name = spec_plant_name(request, why);
    if (name == NULL || registry_find(manager->setup.plants, name, address, why)) {
        return name != NULL;
    }
    why->kind = FAILURE_INVALID;
    return iadp_fail_field(&why->error, "plant", "is unknown. %s", why->error.message);
}

bool manager_start(run_manager *manager, const cJSON *request, int64_t *id, failure *why) {
    plant_address address;
    if (!manager_find_plant(manager, request, &address, why) ||
        !store_check_space(manager->setup.store, why)) {
        return false;
    }
    live_run *run = live_run_create(manager, &address, manager->setup.estop);
    if (run == NULL) {
        return fail_out_of_memory(why);
    }
    if (!admit(manager, run, why)) {
        live_run_destroy(run);
        return false;
    }
    bool ok = live_run_prepare(run, request, manager->setup.store, id, why);
    if (ok) {
        log_line("run %lld: %s on %s", (long long)*id, run->plan->config.type->name, address.name);
        pthread_mutex_lock(&manager->mutex);
        run->id = *id;
        pthread_mutex_unlock(&manager->mutex);
        ok = start_thread(run, why);
    }
    if (!ok) {
        retire(run);
    }
    return ok;
}

bool manager_hold(run_manager *manager, plant_hold *hold, failure *why) {
    hold->presses = atomic_load(&manager->setup.estop->presses);
    pthread_mutex_lock(&manager->mutex);
    bool held = is_open(manager, why) && has_room_for(manager, &hold->address, why);
    if (held) {
        hold->next = manager->holds;
        manager->holds = hold;
    }
    pthread_mutex_unlock(&manager->mutex);
    return held;
}

void manager_release(run_manager *manager, plant_hold *hold) {
    pthread_mutex_lock(&manager->mutex);
    plant_hold **link = &manager->holds;
    while (*link != hold) {
        link = &(*link)->next;
    }
    *link = hold->next;
    pthread_mutex_unlock(&manager->mutex);
}

bool manager_start_stored(run_manager *manager, const plant_hold *hold, int64_t id, failure *why) {
    live_run *run = live_run_create(manager, &hold->address, manager->setup.estop);
    if (run == NULL) {
        return fail_out_of_memory(why);
    }
    run->id = id;
    run->is_on_held_plant = true;
    run->controls.presses_at_start = hold->presses;
    sqlite3 *db = store_open_reader(manager->setup.store, why);
    run->plan = db != NULL ? spec_plan_of_run(db, id, why) : NULL;
    sqlite3_close(db);
    if (run->plan == NULL || !admit(manager, run, why)) {
        live_run_destroy(run);
        return false;
    }
    bool ok = live_run_prepare_stored(run, manager->setup.store, why) && start_thread(run, why);
    if (!ok) {
        retire(run);
    }
    return ok;
}

run_plan *manager_preview(run_manager *manager, const cJSON *request, failure *why) {
    plant_address address;
    if (!manager_find_plant(manager, request, &address, why)) {
        return NULL;
    }
    plant_connection connection = {0};
    run_plan *plan = plant_plan_run(&connection, &address, request, manager->setup.store, why);
    plant_disconnect(&connection);
    return plan;
}

bool manager_stop(run_manager *manager, int64_t id) {
    pthread_mutex_lock(&manager->mutex);
    live_run *run = find_by_id(manager, id);
    if (run != NULL) {
        controls_request_stop(&run->controls, "The run was stopped on request.");
    }
    pthread_mutex_unlock(&manager->mutex);
    return run != NULL;
}

bool manager_change(run_manager *manager, int64_t id, const cJSON *request, failure *why) {
    pthread_mutex_lock(&manager->mutex);
    live_run *run = find_by_id(manager, id);
    run_changes changes;
    bool ok = run != NULL ? live_run_read_changes(run, request, &changes, why)
                          : fail_as(why, FAILURE_CONFLICT,
                                    "Run %lld is not running on a plant, so it cannot be changed.",
                                    (long long)id);
    if (ok && run != NULL) {
        controls_request_changes(&run->controls, &changes);
    }
    pthread_mutex_unlock(&manager->mutex);
    return ok;
}

int64_t manager_run_on(run_manager *manager, const char *endpoint) {
    pthread_mutex_lock(&manager->mutex);
    const live_run *run = find_by_endpoint(manager, endpoint);
    int64_t id = run != NULL && run->id > 0                  ? run->id
                 : run != NULL || is_held(manager, endpoint) ? -1
                                                             : 0;
    pthread_mutex_unlock(&manager->mutex);
    return id;
}

cJSON *manager_running(run_manager *manager) {
    cJSON *ids = cJSON_CreateArray();
    pthread_mutex_lock(&manager->mutex);
    for (const live_run *run = manager->runs; run != NULL; run = run->next) {
        if (run->has_plant && run->id > 0) {
            cJSON_AddItemToArray(ids, cJSON_CreateNumber((double)run->id));
        }
    }
    pthread_mutex_unlock(&manager->mutex);
    return ids;
}
