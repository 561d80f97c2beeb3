#include "store/run_table.h"

#include <stdio.h>
#include <stdlib.h>

static const char *text_member(const cJSON *object, const char *name) {
    return cJSON_GetStringValue(iadp_json_member(object, name));
}

bool run_table_fail_missing(int64_t run, failure *why) {
    return fail_as(why, FAILURE_NOT_FOUND, "There is no run %lld. GET /api/v1/runs lists them.",
                   (long long)run);
}

bool run_table_insert(sqlite3 *db, void *context, failure *why) {
    new_run *run = context;
    char *spec = iadp_json_print(run->spec);
    char *description = iadp_json_print(run->description);
    bool ok = ((spec != NULL && description != NULL) || fail_out_of_memory(why)) &&
              sql_run(db,
                      "INSERT INTO runs (name, state, plant, controller, origin, version, spec, "
                      "description, sweep_id, combination) "
                      "VALUES (?, ?, ?, ?, ?, ?, ?, ?, nullif(?9, 0), iif(?9, ?10, NULL))",
                      "ttttttttii", text_member(run->spec, "name"), run->state,
                      text_member(run->spec, "plant"),
                      text_member(iadp_json_member(run->spec, "controller"), "type"), run->origin,
                      IADP_VERSION, spec, description, run->sweep, run->combination);
    free(spec);
    free(description);
    run->id = sqlite3_last_insert_rowid(db);
    return ok &&
           (run->inherited.count == 0 ||
            sql_run(db, "INSERT INTO knowledge VALUES (?, 'inherited', ?)", "ib", run->id,
                    (const void *)run->inherited.values, run->inherited.count * sizeof(double)));
}

bool run_table_recover(sqlite3 *db, void *context, failure *why) {
    (void)context;
    (void)why;
    return sql_run(db, "UPDATE runs SET state = 'interrupted' WHERE state IN ('queued', 'running')",
                   "") &&
           sql_run(db,
                   "UPDATE sweeps SET state = 'interrupted' WHERE state IN ('queued', 'running')",
                   "") &&
           sql_run(db, "DELETE FROM chunks WHERE run_id IN discarded_runs", "") &&
           sql_run(db, "DELETE FROM discarded_runs WHERE true", "");
}

bool run_table_rename(run_store *store, int64_t run, const char *name, failure *why) {
    int64_t changes = 0;
    return store_execute(store, &changes, why, "UPDATE runs SET name = ? WHERE id = ?", "ti", name,
                         run) &&
           (changes > 0 || run_table_fail_missing(run, why));
}

#define IN_LIST "IN (SELECT value FROM json_each(?))"

typedef struct {
    const char *ids;
    bool finished;
} removal;

bool run_table_discard(sqlite3 *db, const char *ids) {
    return sql_run(db, "DELETE FROM runs WHERE id " IN_LIST, "t", ids) &&
           sql_run(db, "INSERT INTO discarded_runs SELECT value FROM json_each(?)", "t", ids);
}

static bool remove_some_chunks(sqlite3 *db, void *context, failure *why) {
    (void)why;
    removal *job = context;
    /* Last first: they tend to lie at the end of the file, which then shrinks without moving pages.
     */
    if (!sql_run(db,
                 "DELETE FROM chunks WHERE rowid IN (SELECT rowid FROM chunks WHERE run_id " IN_LIST
                 " ORDER BY run_id DESC, series DESC, level DESC, number DESC LIMIT 128)",
                 "t", job->ids)) {
        return false;
    }
    job->finished = sqlite3_changes(db) == 0;
    return sql_run(db, "PRAGMA incremental_vacuum(1024)", "") &&
           (!job->finished ||
            sql_run(db, "DELETE FROM discarded_runs WHERE id " IN_LIST, "t", job->ids));
}

bool run_table_remove_chunks(run_store *store, const char *ids, failure *why) {
    removal job = {.ids = ids};
    bool ok = true;
    while (ok && !job.finished) {
        ok = store_write(store, remove_some_chunks, &job, why);
    }
    return ok;
}

run_list run_table_list_of(int64_t run) {
    run_list list;
    snprintf(list.ids, sizeof list.ids, "[%lld]", (long long)run);
    return list;
}

static bool discard_run(sqlite3 *db, void *context, failure *why) {
    int64_t run = *(int64_t *)context;
    int64_t live = 0;
    if (!sql_integer(db, &live, "SELECT state IN ('queued', 'running') FROM runs WHERE id = ?", "i",
                     run)) {
        return run_table_fail_missing(run, why);
    }
    if (live) {
        return fail_as(why, FAILURE_CONFLICT, "Run %lld has not ended. Stop it first.",
                       (long long)run);
    }
    return run_table_discard(db, run_table_list_of(run).ids);
}

bool run_table_delete(run_store *store, int64_t run, failure *why) {
    return store_write(store, discard_run, &run, why) &&
           run_table_remove_chunks(store, run_table_list_of(run).ids, why);
}
