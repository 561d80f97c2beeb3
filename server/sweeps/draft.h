/* A sweep request on its way into the database: every combination is planned once to check it, and
 * once more to store it, so that a large sweep is never in memory as a whole. */
#ifndef SERVER_SWEEPS_DRAFT_H
#define SERVER_SWEEPS_DRAFT_H

#include "runs/manager.h"
#include "runs/plant_access.h"
#include "sweeps/grid.h"

enum {
    DRAFT_NAME_CAPACITY = 201
};

typedef struct {
    /* Set by the caller, with the rest zero. */
    run_manager *manager; /* NULL where there are only built-in models */
    sqlite3 *source;      /* for controller.from_run; or NULL */
    size_t shard, shards; /* keep the combinations that leave `shard` over `shards`; 0 for all */

    /* Known once it is checked. */
    char name[DRAFT_NAME_CAPACITY];
    const cJSON *run, *vary;
    sweep_grid grid;
    plant_address address; /* of the first combination */
    uint64_t fingerprint;

    /* The rest is private. */
    plant_connection connection;
    plant_facts facts;
    text_buffer facts_key; /* the plant and options that they are for */
} sweep_draft;

/* The draft points into `request`. Free it whatever this returns. */
bool draft_check(sweep_draft *draft, const cJSON *request, failure *why);
void draft_free(sweep_draft *draft);

size_t draft_run_count(const sweep_draft *draft);

/* Stores the runs of `sweep` as queued, and gives their ids, which rise. */
bool draft_store_runs(sweep_draft *draft, run_store *store, int64_t sweep, int64_t *ids,
                      failure *why);

#endif
