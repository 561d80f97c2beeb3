/* Carries out a spec file with the server's own store and scheduler. A lone run is a sweep of one.
 */
#include "common/arguments.h"
#include "store/database.h"
#include "sweeps/scheduler.h"
#include "sweeps/shard.h"
#include "sweeps/summary.h"
#include "worker/batch.h"
#include "worker/progress.h"

#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static const double DRAW_INTERVAL = 0.1; /* s */

static const char STOP_REASON[] = "The run was stopped because iadp-worker was told to end.";

static cJSON *as_sweep(cJSON *json) {
    if (iadp_json_member(json, "run") != NULL || iadp_json_member(json, "vary") != NULL) {
        return json;
    }
    cJSON *sweep = cJSON_CreateObject();
    cJSON_AddItemToObject(sweep, "run", json);
    cJSON_AddObjectToObject(sweep, "vary");
    return sweep;
}

static cJSON *read_request(const char *path, iadp_error *error) {
    text_buffer text = {0};
    cJSON *json = NULL;
    if (argument_read_file(strcmp(path, "-") == 0 ? "/dev/stdin" : path, &text, error)) {
        json = iadp_json_parse(text.data, text.length, error);
        if (json == NULL) {
            iadp_fail(error, "%s cannot be read as JSON: %s", path, error->message);
        }
    }
    text_free(&text);
    return json != NULL ? as_sweep(json) : NULL;
}

/* Blocked in every thread, so that they arrive only where they are asked for. */
static sigset_t block_signals(void) {
    signal(SIGXFSZ, SIG_IGN);
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGINT);
    sigaddset(&signals, SIGTERM);
    pthread_sigmask(SIG_BLOCK, &signals, NULL);
    return signals;
}

/* Seals the runs as they end, so that a job that is killed still leaves them fit to import. */
static bool follow(sweep_scheduler *scheduler, run_store *store, sqlite3 *db, int64_t sweep,
                   const sigset_t *signals, failure *why) {
    double began = iadp_now();
    bool ok = true;
    for (bool ended = false; !ended;) {
        ended = scheduler_await_all(scheduler, DRAW_INTERVAL);
        ok = ok && shard_seal(store, db, sweep, why);
        if (!ok || sigtimedwait(signals, NULL, &(struct timespec){0}) > 0) {
            scheduler_close(scheduler, STOP_REASON);
        }
        progress_draw(db, sweep, began);
    }
    progress_finish(db, sweep, began);
    return ok;
}

static bool print_summary(sqlite3 *db, int64_t sweep, failure *why) {
    text_buffer text = {0};
    bool ok = summary_write(db, sweep, SUMMARY_CSV, &text, why);
    if (ok) {
        fputs(text.data, stdout);
    }
    text_free(&text);
    return ok;
}

static bool check_complete(sqlite3 *db, int64_t sweep, failure *why) {
    sqlite3_stmt *row = sql_prepare(db,
                                    "SELECT count(*), coalesce(max(runs.fault_message), "
                                    "sweeps.fault_message, 'The sweep was stopped.') "
                                    "FROM runs JOIN sweeps ON sweeps.id = sweep_id WHERE sweep_id "
                                    "= ? AND NOT " SHARD_RUN_IS_COMPLETE,
                                    "i", sweep);
    bool ok = (sqlite3_step(row) == SQLITE_ROW || sql_fail(db, why)) &&
              (sqlite3_column_int(row, 0) == 0 ||
               iadp_fail(&why->error, "%s Runs without a result: %d.", sql_text(row, 1),
                         sqlite3_column_int(row, 0)));
    sqlite3_finalize(row);
    return ok;
}

static bool carry_out(const worker_options *options, sweep_draft *draft, run_store *store,
                      const sigset_t *signals, failure *why) {
    sweep_scheduler *scheduler = scheduler_create(&(scheduler_setup){
        .store = store, .database = options->database, .workers = (size_t)options->workers});
    sqlite3 *db = store_open_reader(store, why);
    int64_t sweep = 0;
    bool ok = db != NULL && (scheduler != NULL || fail_out_of_memory(why)) &&
              scheduler_start(scheduler, draft, &sweep, why) &&
              follow(scheduler, store, db, sweep, signals, why) && print_summary(db, sweep, why) &&
              check_complete(db, sweep, why);
    sqlite3_close(db);
    scheduler_destroy(scheduler);
    return ok;
}

/* Puts it all on the disk, in one file that can be read even where nothing can be written. */
static void make_self_contained(const char *path) {
    failure ignored;
    int lock = database_lock(path, &ignored);
    if (lock >= 0) {
        sqlite3 *db = database_open_writer(path, true, &ignored);
        if (db != NULL) {
            sql_run(db, "PRAGMA journal_mode = DELETE", "");
        }
        sqlite3_close(db);
        close(lock);
    }
}

static bool open_source(const worker_options *options, bool database_exists, sqlite3 **source,
                        failure *why) {
    const char *path = options->source != NULL ? options->source : options->database;
    if (options->source == NULL && !database_exists) {
        return true;
    }
    *source = database_open_reader(path, why);
    return *source != NULL ||
           iadp_fail(&why->error, "Cannot open the database %s. %s", path, why->error.message);
}

bool batch_run(const worker_options *options, failure *why) {
    bool exists = access(options->database, F_OK) == 0;
    sweep_draft draft = {.shard = options->shards > 0 ? (size_t)options->shard - 1 : 0,
                         .shards = (size_t)options->shards};
    cJSON *request = read_request(options->files[0], &why->error);
    bool ok = request != NULL && open_source(options, exists, &draft.source, why) &&
              draft_check(&draft, request, why);

    sigset_t signals = block_signals();
    /* A new file holds nothing that could not be made again, so it need not wait for the disk. */
    store_options storage = {
        .path = options->database, .durable = exists, .min_free = BATCH_MIN_FREE_BYTES};
    run_store *store = ok ? store_open(&storage, why) : NULL;
    ok = store != NULL && carry_out(options, &draft, store, &signals, why);

    sqlite3_close(draft.source);
    draft_free(&draft);
    cJSON_Delete(request);
    if (store != NULL) {
        store_close(store);
        make_self_contained(options->database);
    }
    return ok;
}
