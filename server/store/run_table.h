/* Adding, changing and removing runs. */
#ifndef SERVER_STORE_RUN_TABLE_H
#define SERVER_STORE_RUN_TABLE_H

#include "iadp/json.h"
#include "store/store.h"

typedef struct {
    const char *state;  /* "running" or "queued" */
    const char *origin; /* "plant" or "log" */
    const cJSON *spec;  /* complete, with name, plant and controller.type */
    const cJSON *description;
    iadp_knowledge inherited;
    int64_t sweep, combination; /* a sweep of 0 for none */
    int64_t id;                 /* filled in */
} new_run;

/* A store_job whose context is a new_run. */
bool run_table_insert(sqlite3 *db, void *context, failure *why);

/* A store_job for start-up: settles what a crash left unfinished. */
bool run_table_recover(sqlite3 *db, void *context, failure *why);

bool run_table_rename(run_store *store, int64_t run, const char *name, failure *why);

/* Removes a run that has ended, in steps short enough not to hold up the live ones. */
bool run_table_delete(run_store *store, int64_t run, failure *why);

/* The two halves of that, for a JSON array of ids. The first is for a store_job, and leaves the
 * ids in discarded_runs. */
bool run_table_discard(sqlite3 *db, const char *ids);
bool run_table_remove_chunks(run_store *store, const char *ids, failure *why);

typedef struct {
    char ids[24];
} run_list;

run_list run_table_list_of(int64_t run);

/* Reports that there is no such run, and returns false. */
bool run_table_fail_missing(int64_t run, failure *why);

#endif
