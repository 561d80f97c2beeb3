#include "sweeps/shard.h"

#include "store/database.h"
#include "sweeps/checksum.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

#define RUN_COLUMNS                                                                         \
    "combination, state, plant, controller, origin, created, ended, version, steps, "       \
    "control_energy, state_deviation, cost, fault_code, fault_message, stop_acknowledged, " \
    "progress, learning, timing, spec, description"

/* A run's name may be changed, so the checksum leaves it out. */
static const char UNSEALED_COLUMN[] = "run_name";

const shard_part shard_parts[SHARD_PARTS] = {
    [SHARD_SWEEP] = {"SELECT fingerprint, name, created, total, run, vary FROM sweeps "
                     "WHERE id = (SELECT sweep_id FROM runs WHERE id = ?)",
                     "INSERT INTO sweeps (fingerprint, name, created, total, run, vary, state) "
                     "SELECT ?, ?, ?, ?, ?, ?, 'stopped' "
                     "WHERE NOT EXISTS (SELECT 1 FROM sweeps WHERE fingerprint = ?1)"},
    [SHARD_RUN] = {"SELECT (SELECT fingerprint FROM sweeps WHERE sweeps.id = sweep_id), "
                   "name AS run_name, " RUN_COLUMNS " FROM runs WHERE id = ?",
                   "INSERT INTO runs (sweep_id, name, " RUN_COLUMNS ", id) "
                   "VALUES ((SELECT min(id) FROM sweeps WHERE fingerprint = ?), "
                   "?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, :run)"},
    [SHARD_SERIES] = {"SELECT name, width, chunk_rows, levels, row_count, columns FROM series "
                      "WHERE run_id = ? ORDER BY name",
                      "INSERT INTO series (name, width, chunk_rows, levels, row_count, columns, "
                      "run_id) VALUES (?, ?, ?, ?, ?, ?, :run)"},
    [SHARD_EVENTS] =
        {"SELECT sample, t, kind, message, data FROM events WHERE run_id = ? ORDER BY rowid",
         "INSERT INTO events (sample, t, kind, message, data, run_id) "
         "VALUES (?, ?, ?, ?, ?, :run)"},
    [SHARD_KNOWLEDGE] = {"SELECT kind, data FROM knowledge WHERE run_id = ? ORDER BY kind",
                         "INSERT INTO knowledge (kind, data, run_id) VALUES (?, ?, :run)"},
    [SHARD_CHUNKS] = {"SELECT series, level, number, data FROM chunks WHERE run_id = ? "
                      "ORDER BY series, level, number",
                      "INSERT INTO chunks (series, level, number, data, run_id) "
                      "VALUES (?, ?, ?, ?, :run)"}};

static uint64_t add_column(uint64_t sum, sqlite3_stmt *row, int column) {
    /* A number's text differs between releases of SQLite. */
    if (sqlite3_column_type(row, column) == SQLITE_FLOAT) {
        double value = sqlite3_column_double(row, column);
        return checksum_add(sum, &value, sizeof value);
    }
    const void *bytes = sqlite3_column_blob(row, column);
    return checksum_add(sum, bytes, (size_t)sqlite3_column_bytes(row, column));
}

static bool sum_run(sqlite3 *db, int64_t run, int64_t *checksum, failure *why) {
    uint64_t sum = 0;
    bool ok = true;
    for (size_t part = 0; ok && part < SHARD_PARTS; part++) {
        sqlite3_stmt *rows = sql_prepare(db, shard_parts[part].select, "i", run);
        int result = sqlite3_step(rows);
        for (; result == SQLITE_ROW; result = sqlite3_step(rows)) {
            for (int i = 0; i < sqlite3_column_count(rows); i++) {
                bool counts = strcmp(sqlite3_column_name(rows, i), UNSEALED_COLUMN) != 0;
                sum = counts ? add_column(sum, rows, i) : sum;
            }
        }
        ok = result == SQLITE_DONE || sql_fail(db, why);
        sqlite3_finalize(rows);
    }
    *checksum = (int64_t)(sum >> 1);
    return ok;
}

bool shard_seal(run_store *store, sqlite3 *db, int64_t sweep, failure *why) {
    int64_t run = 0;
    int64_t checksum = 0;
    bool ok = true;
    while (ok && sql_integer(db, &run,
                             "SELECT id FROM runs WHERE sweep_id = ? AND id > ? AND id NOT IN "
                             "(SELECT run_id FROM seals) AND " SHARD_RUN_IS_COMPLETE " ORDER BY id",
                             "ii", sweep, run)) {
        ok =
            sum_run(db, run, &checksum, why) &&
            store_execute(store, NULL, why, "INSERT INTO seals VALUES (?, ?)", "ii", run, checksum);
    }
    return ok;
}

static bool fail_damaged(failure *why, const char *detail) {
    return fail_as(why, FAILURE_INVALID,
                   "It is damaged, or is not a database. %s Copy it again, or run its shard again.",
                   detail);
}

static bool check_format(sqlite3 *db, sqlite3 *target, failure *why) {
    int64_t kind = 0, own_kind = 0, version = 0, own_version = 0;
    if (!sql_integer(target, &own_kind, "PRAGMA application_id", "") ||
        !sql_integer(target, &own_version, "PRAGMA user_version", "")) {
        return sql_fail(target, why);
    }
    if (!sql_integer(db, &kind, "PRAGMA application_id", "") ||
        !sql_integer(db, &version, "PRAGMA user_version", "") || kind != own_kind) {
        return fail_as(why, FAILURE_INVALID, "It is not an iadp database.");
    }
    return version == own_version ||
           fail_as(why, FAILURE_INVALID,
                   "Its format version is %lld, and this release imports version %lld. %s",
                   (long long)version, (long long)own_version,
                   version > own_version
                       ? "Upgrade iadp here."
                       : "Open it once with this release's iadp-server, which upgrades it.");
}

static bool check_structure(sqlite3 *db, failure *why) {
    int64_t whole = 0;
    return (sql_integer(db, &whole, "SELECT integrity_check = 'ok' FROM pragma_integrity_check",
                        "") &&
            whole) ||
           fail_damaged(why, "It fails SQLite's integrity check.");
}

static bool check_seals(sqlite3 *db, failure *why) {
    sqlite3_stmt *seals = sql_prepare(db, "SELECT run_id, checksum FROM seals", "");
    int result = SQLITE_ROW;
    bool ok = true;
    while (ok && (result = sqlite3_step(seals)) == SQLITE_ROW) {
        int64_t run = sqlite3_column_int64(seals, 0);
        int64_t checksum = 0;
        ok = sum_run(db, run, &checksum, why) &&
             (checksum == sqlite3_column_int64(seals, 1) ||
              iadp_fail(&why->error, "Run %lld does not match its checksum.", (long long)run));
    }
    ok = ok && (result == SQLITE_DONE || sql_fail(db, why));
    sqlite3_finalize(seals);
    return ok || fail_damaged(why, why->error.message);
}

static bool check_has_sweep(sqlite3 *db, failure *why) {
    int64_t unused = 0;
    return sql_integer(db, &unused, "SELECT id FROM sweeps WHERE fingerprint IS NOT NULL", "") ||
           fail_as(why, FAILURE_INVALID, "It holds nothing that iadp-worker made.");
}

sqlite3 *shard_open(const char *path, sqlite3 *target, failure *why) {
    struct stat file;
    bool exists = stat(path, &file) == 0;
    if (!exists || !S_ISREG(file.st_mode)) {
        fail_as(why, FAILURE_INVALID, "It cannot be read: %s.",
                exists ? "it is not a plain file" : strerror(errno));
        return NULL;
    }
    sqlite3 *db = database_open_reader(path, why);
    if (db == NULL) {
        fail_as(why, FAILURE_INVALID, "It is damaged, unreadable, or not a database. %s",
                why->error.message);
        return NULL;
    }
    /* One snapshot for the checks and the copying, in case its worker is still at it. */
    if (!(sql_run(db, "BEGIN", "") || sql_fail(db, why)) || !check_format(db, target, why) ||
        !check_structure(db, why) || !check_seals(db, why) || !check_has_sweep(db, why)) {
        sqlite3_close(db);
        return NULL;
    }
    return db;
}
