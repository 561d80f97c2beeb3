#include "sweeps/sweep_table.h"

#include "store/run_table.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    int64_t id;
    const sweep_draft *draft;
    const char *fingerprint;
    const run_ending *ending;
    bool changed;
} change;

bool sweep_table_fail_missing(int64_t sweep, failure *why) {
    return fail_as(why, FAILURE_NOT_FOUND, "There is no sweep %lld. GET /api/v1/sweeps lists them.",
                   (long long)sweep);
}

static bool insert_sweep(sqlite3 *db, void *context, failure *why) {
    change *job = context;
    char *run = iadp_json_print(job->draft->run);
    char *vary = iadp_json_print(job->draft->vary);
    bool ok = ((run != NULL && vary != NULL) || fail_out_of_memory(why)) &&
              sql_run(db,
                      "INSERT INTO sweeps (name, state, total, fingerprint, run, vary) "
                      "VALUES (?, 'queued', ?, ?, ?, ?)",
                      "tittt", job->draft->name, (int64_t)job->draft->grid.total, job->fingerprint,
                      run, vary);
    job->id = sqlite3_last_insert_rowid(db);
    free(run);
    free(vary);
    return ok;
}

bool sweep_table_insert(run_store *store, const sweep_draft *draft, bool importable, int64_t *id,
                        failure *why) {
    char fingerprint[17];
    snprintf(fingerprint, sizeof fingerprint, "%016" PRIx64, draft->fingerprint);
    change job = {.draft = draft, .fingerprint = importable ? fingerprint : NULL};
    bool ok = store_write(store, insert_sweep, &job, why);
    *id = ok ? job.id : 0;
    return ok;
}

static bool claim_run(sqlite3 *db, void *context, failure *why) {
    (void)why;
    change *job = context;
    bool ok = sql_run(db, "UPDATE runs SET state = 'running' WHERE id = ? AND state = 'queued'",
                      "i", job->id);
    job->changed = ok && sqlite3_changes(db) > 0;
    return ok && sql_run(db,
                         "UPDATE sweeps SET state = 'running' WHERE state = 'queued' AND "
                         "id = (SELECT sweep_id FROM runs WHERE id = ?)",
                         "i", job->id);
}

bool sweep_table_claim_run(run_store *store, int64_t run, bool *claimed, failure *why) {
    change job = {.id = run};
    bool ok = store_write(store, claim_run, &job, why);
    *claimed = ok && job.changed;
    return ok;
}

#define STOP_QUEUED_RUNS                                                         \
    "UPDATE runs SET state = 'stopped', ended = strftime('%Y-%m-%dT%H:%M:%fZ') " \
    "WHERE state = 'queued' AND sweep_id IS NOT NULL"

bool sweep_table_skip_run(run_store *store, int64_t run, failure *why) {
    return store_execute(store, NULL, why, STOP_QUEUED_RUNS " AND id = ?", "i", run);
}

static bool end_run(sqlite3 *db, void *context, failure *why) {
    (void)why;
    const change *job = context;
    return run_ending_store(db, job->id, job->ending) &&
           sql_run(
               db,
               "INSERT INTO events SELECT id, ifnull(json_extract(progress, '$.samples') - 1, 0), "
               "ifnull(json_extract(progress, '$.t'), 0), 'end', ?, NULL FROM runs WHERE id = ?",
               "ti", job->ending->cause.message, job->id);
}

bool sweep_table_end_run(run_store *store, int64_t run, const run_ending *ending, failure *why) {
    return store_write(store, end_run, &(change){.id = run, .ending = ending}, why);
}

static bool end_sweep(sqlite3 *db, void *context, failure *why) {
    (void)why;
    const change *job = context;
    const run_ending *ending = job->ending;
    bool faulted = ending->state == RUN_FAULTED;
    return sql_run(db, STOP_QUEUED_RUNS " AND sweep_id = ?", "i", job->id) &&
           sql_run(
               db, "UPDATE sweeps SET state = ?, fault_code = ?, fault_message = ? WHERE id = ?",
               "ttti", run_ending_state(ending), faulted ? iadp_fault_code(ending->fault) : NULL,
               faulted ? ending->cause.message : NULL, job->id);
}

bool sweep_table_end(run_store *store, int64_t sweep, const run_ending *ending, failure *why) {
    return store_write(store, end_sweep, &(change){.id = sweep, .ending = ending}, why);
}

typedef struct {
    int64_t sweep;
    text_buffer ids;
    bool finished;
} deletion;

/* Discards some of the sweep's runs; or, once it has none, the sweep. */
static bool discard_some(sqlite3 *db, void *context, failure *why) {
    deletion *job = context;
    int64_t live = 0;
    if (!sql_integer(db, &live, "SELECT state IN ('queued', 'running') FROM sweeps WHERE id = ?",
                     "i", job->sweep)) {
        return sweep_table_fail_missing(job->sweep, why);
    }
    if (live) {
        return fail_as(why, FAILURE_CONFLICT, "Sweep %lld has not ended. Cancel it first.",
                       (long long)job->sweep);
    }
    sqlite3_stmt *row =
        sql_prepare(db,
                    "SELECT json_group_array(id), count(*) FROM (SELECT id FROM runs "
                    "WHERE sweep_id = ? ORDER BY id DESC LIMIT 256)",
                    "i", job->sweep);
    bool ok = sqlite3_step(row) == SQLITE_ROW || sql_fail(db, why);
    if (ok) {
        text_add(&job->ids, sql_text(row, 0));
        job->finished = sqlite3_column_int(row, 1) == 0;
    }
    sqlite3_finalize(row);
    return ok && (!job->ids.failed || fail_out_of_memory(why)) &&
           (job->finished ? sql_run(db, "DELETE FROM sweeps WHERE id = ?", "i", job->sweep)
                          : run_table_discard(db, job->ids.data));
}

bool sweep_table_delete(run_store *store, int64_t sweep, failure *why) {
    deletion job = {.sweep = sweep};
    bool ok = true;
    while (ok && !job.finished) {
        ok = store_write(store, discard_some, &job, why) &&
             run_table_remove_chunks(store, job.ids.data, why);
        text_free(&job.ids);
    }
    return ok;
}
