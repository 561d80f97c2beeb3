#include "sweeps/import.h"

#include "store/run_table.h"
#include "sweeps/shard.h"

#include <stdlib.h>

enum {
    BATCH_BYTES = 2 << 20
};

/* Rows are read here and not on the store's thread, since a shard may lie on a slow disk. */
typedef struct {
    sqlite3_value **values; /* row after row */
    size_t count, capacity, width, bytes;
} row_batch;

typedef struct {
    run_store *store;
    sqlite3 *shard, *target;
    const atomic_bool *abandon;
    int64_t added, present, sweep;
    /* Of the run in hand. */
    int64_t id;
    row_batch parts[SHARD_PARTS];
} importer;

static void batch_clear(row_batch *batch) {
    for (size_t i = 0; i < batch->count; i++) {
        sqlite3_value_free(batch->values[i]);
    }
    free(batch->values);
    *batch = (row_batch){0};
}

static bool batch_add(row_batch *batch, sqlite3_stmt *row, failure *why) {
    batch->width = (size_t)sqlite3_column_count(row);
    for (int i = 0; i < (int)batch->width; i++) {
        if (batch->count == batch->capacity) {
            size_t capacity = 2 * batch->capacity + 64;
            sqlite3_value **values = realloc(batch->values, capacity * sizeof(sqlite3_value *));
            if (values == NULL) {
                return fail_out_of_memory(why);
            }
            batch->values = values;
            batch->capacity = capacity;
        }
        sqlite3_value *value = sqlite3_value_dup(sqlite3_column_value(row, i));
        if (value == NULL) {
            return fail_out_of_memory(why);
        }
        batch->values[batch->count++] = value;
        batch->bytes +=
            sqlite3_value_type(value) == SQLITE_BLOB ? (size_t)sqlite3_value_bytes(value) : 0;
    }
    return true;
}

static bool insert_part(sqlite3 *db, const importer *self, size_t part) {
    const row_batch *batch = &self->parts[part];
    sqlite3_stmt *insert = sql_prepare(db, shard_parts[part].insert, "");
    bool ok = insert != NULL;
    if (ok && part != SHARD_SWEEP) {
        sqlite3_bind_int64(insert, sqlite3_bind_parameter_index(insert, ":run"), self->id);
    }
    for (size_t first = 0; ok && first < batch->count; first += batch->width) {
        sqlite3_reset(insert);
        for (size_t i = 0; i < batch->width; i++) {
            sqlite3_bind_value(insert, (int)i + 1, batch->values[first + i]);
        }
        ok = sqlite3_step(insert) == SQLITE_DONE;
    }
    sqlite3_finalize(insert);
    return ok;
}

/* Until its row is there, the run counts as discarded: a restart removes the chunks it had got. */
static bool reserve_id(sqlite3 *db, void *context, failure *why) {
    (void)why;
    importer *self = context;
    bool ok = sql_run(db,
                      "INSERT INTO runs (name, state, plant, controller, origin, version, spec, "
                      "description) VALUES ('', '', '', '', '', '', '', '')",
                      "");
    self->id = sqlite3_last_insert_rowid(db);
    return ok && run_table_discard(db, run_table_list_of(self->id).ids);
}

static bool insert_chunks(sqlite3 *db, void *context, failure *why) {
    (void)why;
    return insert_part(db, context, SHARD_CHUNKS);
}

static bool insert_rest(sqlite3 *db, void *context, failure *why) {
    (void)why;
    const importer *self = context;
    bool ok = true;
    for (size_t part = 0; ok && part < SHARD_PARTS; part++) {
        ok = insert_part(db, self, part);
    }
    return ok && sql_run(db, "DELETE FROM discarded_runs WHERE id = ?", "i", self->id);
}

static bool may_go_on(const importer *self, failure *why) {
    return store_check_space(self->store, why) &&
           (self->abandon == NULL || !atomic_load(self->abandon) ||
            fail_as(why, FAILURE_UNAVAILABLE, "The server is shutting down. Import it again."));
}

static bool read_part(importer *self, int64_t run, size_t part, failure *why) {
    row_batch *batch = &self->parts[part];
    sqlite3_stmt *rows = sql_prepare(self->shard, shard_parts[part].select, "i", run);
    int result = SQLITE_ROW;
    bool ok = true;
    while (ok && (result = sqlite3_step(rows)) == SQLITE_ROW) {
        ok = batch_add(batch, rows, why);
        if (ok && part == SHARD_CHUNKS && batch->bytes >= BATCH_BYTES) {
            ok = may_go_on(self, why) && store_write(self->store, insert_chunks, self, why);
            batch_clear(batch);
        }
    }
    ok = ok && (result == SQLITE_DONE || sql_fail(self->shard, why));
    sqlite3_finalize(rows);
    return ok;
}

static bool copy_run(importer *self, int64_t run, failure *why) {
    if (!may_go_on(self, why) || !store_write(self->store, reserve_id, self, why)) {
        return false;
    }
    bool ok = true;
    for (size_t part = 0; ok && part < SHARD_PARTS; part++) {
        ok = read_part(self, run, part, why);
    }
    ok = ok && store_write(self->store, insert_rest, self, why);
    for (size_t part = 0; part < SHARD_PARTS; part++) {
        batch_clear(&self->parts[part]);
    }
    if (!ok) {
        run_table_remove_chunks(self->store, run_table_list_of(self->id).ids, &(failure){0});
    }
    return ok;
}

#define COMPLETE_RUNS "FROM runs WHERE " SHARD_RUN_IS_COMPLETE " AND sweep_id "

static bool import_run(importer *self, sqlite3_stmt *row, failure *why) {
    const char *fingerprint = sql_text(row, 2);
    int64_t copies = 0;
    if (!sql_integer(self->target, &copies,
                     "SELECT count(*) " COMPLETE_RUNS
                     "= (SELECT min(id) FROM sweeps WHERE fingerprint = ?) AND combination = ?",
                     "ti", fingerprint, (int64_t)sqlite3_column_int64(row, 1))) {
        return sql_fail(self->target, why);
    }
    if (copies == 0 && !copy_run(self, sqlite3_column_int64(row, 0), why)) {
        return false;
    }
    self->added += copies == 0;
    self->present += copies > 0;
    sql_integer(self->target, &self->sweep, "SELECT min(id) FROM sweeps WHERE fingerprint = ?", "t",
                fingerprint);
    return true;
}

static bool settle(const importer *self, int64_t sweep, failure *why) {
    return store_execute(
        self->store, NULL, why,
        "UPDATE sweeps SET state = iif(total = (SELECT count(DISTINCT combination) " COMPLETE_RUNS
        "= ?1), 'finished', 'stopped') WHERE id = ?1",
        "i", sweep);
}

static bool import_runs(importer *self, failure *why) {
    sqlite3_stmt *rows = sql_prepare(
        self->shard,
        "SELECT runs.id, combination, fingerprint FROM seals JOIN runs ON runs.id = run_id "
        "JOIN sweeps ON sweeps.id = sweep_id ORDER BY runs.id",
        "");
    int result = SQLITE_ROW;
    bool ok = true;
    while (ok && (result = sqlite3_step(rows)) == SQLITE_ROW) {
        int64_t before = self->sweep;
        ok = import_run(self, rows, why) &&
             (before == 0 || before == self->sweep || settle(self, before, why));
    }
    ok = ok && (result == SQLITE_DONE || sql_fail(self->shard, why));
    sqlite3_finalize(rows);
    return ok && settle(self, self->sweep, why);
}

static void write_report(const importer *self, iadp_error *report) {
    int64_t unsealed = 0, has = 0, total = 0;
    sql_integer(self->shard, &unsealed,
                "SELECT count(*) FROM runs WHERE id NOT IN (SELECT run_id FROM seals)", "");
    iadp_fail(report, "%lld added, %lld there already, %lld left out as incomplete.",
              (long long)self->added, (long long)self->present, (long long)unsealed);
    if (sql_integer(self->target, &total, "SELECT total FROM sweeps WHERE id = ?", "i",
                    self->sweep) &&
        sql_integer(self->target, &has, "SELECT count(DISTINCT combination) " COMPLETE_RUNS "= ?",
                    "i", self->sweep)) {
        iadp_fail(report, "%s Sweep %lld has %lld of its %lld runs.", report->message,
                  (long long)self->sweep, (long long)has, (long long)total);
    }
}

bool import_shard(run_store *store, const char *path, const atomic_bool *abandon,
                  iadp_error *report, failure *why) {
    importer self = {.store = store, .abandon = abandon, .target = store_open_reader(store, why)};
    self.shard = self.target != NULL ? shard_open(path, self.target, why) : NULL;
    bool ok = self.shard != NULL && import_runs(&self, why);
    if (ok) {
        write_report(&self, report);
    }
    sqlite3_close(self.shard);
    sqlite3_close(self.target);
    return ok;
}
