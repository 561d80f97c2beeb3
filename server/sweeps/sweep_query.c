#include "sweeps/sweep_query.h"

#include "sweeps/sweep_table.h"

#define COUNT_RUNS "(SELECT count(DISTINCT combination) FROM runs WHERE sweep_id = sweeps.id AND "
#define SWEEP_COLUMNS                                                                    \
    "id, name, state, created, run, vary, fault_code, fault_message, total, " COUNT_RUNS \
    "state NOT IN ('queued', 'running')), " COUNT_RUNS "state = 'faulted')"

enum {
    COLUMN_ID,
    COLUMN_NAME,
    COLUMN_STATE,
    COLUMN_CREATED,
    COLUMN_RUN,
    COLUMN_VARY,
    COLUMN_FAULT_CODE,
    COLUMN_FAULT_MESSAGE,
    COLUMN_TOTAL,
    COLUMN_DONE,
    COLUMN_FAULTED,
    COLUMN_RUNS
};

static cJSON *fault_json(sqlite3_stmt *row) {
    if (sql_text(row, COLUMN_FAULT_CODE) == NULL) {
        return cJSON_CreateNull();
    }
    cJSON *fault = cJSON_CreateObject();
    cJSON_AddStringToObject(fault, "code", sql_text(row, COLUMN_FAULT_CODE));
    cJSON_AddStringToObject(fault, "message", sql_text(row, COLUMN_FAULT_MESSAGE));
    cJSON_AddStringToObject(
        fault, "remedy", "Deal with the cause, then start a new sweep for the runs that remain.");
    return fault;
}

static cJSON *sweep_json(sqlite3_stmt *row) {
    cJSON *sweep = cJSON_CreateObject();
    cJSON_AddNumberToObject(sweep, "id", sqlite3_column_double(row, COLUMN_ID));
    cJSON_AddStringToObject(sweep, "name", sql_text(row, COLUMN_NAME));
    cJSON_AddStringToObject(sweep, "state", sql_text(row, COLUMN_STATE));
    cJSON_AddStringToObject(sweep, "created", sql_text(row, COLUMN_CREATED));
    cJSON_AddRawToObject(sweep, "run", sql_text(row, COLUMN_RUN));
    cJSON_AddRawToObject(sweep, "vary", sql_text(row, COLUMN_VARY));
    cJSON *progress = cJSON_AddObjectToObject(sweep, "progress");
    cJSON_AddNumberToObject(progress, "total", sqlite3_column_double(row, COLUMN_TOTAL));
    cJSON_AddNumberToObject(progress, "done", sqlite3_column_double(row, COLUMN_DONE));
    cJSON_AddNumberToObject(progress, "faulted", sqlite3_column_double(row, COLUMN_FAULTED));
    cJSON_AddItemToObject(sweep, "fault", fault_json(row));
    return sweep;
}

/* Steps to the row of a query for one sweep. */
static bool find_sweep(sqlite3 *db, sqlite3_stmt *row, int64_t sweep, failure *why) {
    int result = sqlite3_step(row);
    return result == SQLITE_ROW ||
           (result == SQLITE_DONE ? sweep_table_fail_missing(sweep, why) : sql_fail(db, why));
}

cJSON *sweep_query_one(sqlite3 *db, int64_t sweep, failure *why) {
    sqlite3_stmt *row =
        sql_prepare(db,
                    "SELECT " SWEEP_COLUMNS ", (SELECT json_group_array(id) FROM "
                    "(SELECT id FROM runs WHERE sweep_id = ?1 ORDER BY combination)) "
                    "FROM sweeps WHERE id = ?1",
                    "i", sweep);
    cJSON *json = find_sweep(db, row, sweep, why) ? sweep_json(row) : NULL;
    if (json != NULL) {
        cJSON_AddRawToObject(json, "runs", sql_text(row, COLUMN_RUNS));
    }
    sqlite3_finalize(row);
    return json;
}

cJSON *sweep_query_list(sqlite3 *db, int64_t limit, int64_t offset, failure *why) {
    sqlite3_stmt *rows =
        sql_prepare(db, "SELECT " SWEEP_COLUMNS " FROM sweeps ORDER BY id DESC LIMIT ? OFFSET ?",
                    "ii", limit + 1, offset);
    cJSON *page = cJSON_CreateObject();
    cJSON *sweeps = cJSON_AddArrayToObject(page, "sweeps");
    int result = sqlite3_step(rows);
    for (int64_t i = 0; i < limit && result == SQLITE_ROW; i++, result = sqlite3_step(rows)) {
        cJSON_AddItemToArray(sweeps, sweep_json(rows));
    }
    if (result == SQLITE_ROW) {
        cJSON_AddNumberToObject(page, "next_offset", (double)(offset + limit));
    } else if (result == SQLITE_DONE) {
        cJSON_AddNullToObject(page, "next_offset");
    } else {
        sql_fail(db, why);
        cJSON_Delete(page);
        page = NULL;
    }
    sqlite3_finalize(rows);
    return page;
}

bool sweep_query_has_ended(sqlite3 *db, int64_t sweep, bool *ended, failure *why) {
    sqlite3_stmt *row = sql_prepare(
        db, "SELECT state NOT IN ('queued', 'running') FROM sweeps WHERE id = ?", "i", sweep);
    bool found = find_sweep(db, row, sweep, why);
    *ended = found && sqlite3_column_int(row, 0) != 0;
    sqlite3_finalize(row);
    return found;
}

cJSON *sweep_query_vary(sqlite3 *db, int64_t sweep, failure *why) {
    sqlite3_stmt *row = sql_prepare(db, "SELECT vary FROM sweeps WHERE id = ?", "i", sweep);
    const char *text = find_sweep(db, row, sweep, why) ? sql_text(row, 0) : NULL;
    cJSON *vary = text != NULL
                      ? iadp_json_parse(text, (size_t)sqlite3_column_bytes(row, 0), &why->error)
                      : NULL;
    sqlite3_finalize(row);
    return vary;
}
