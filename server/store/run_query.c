#include "store/run_query.h"

#include "common/text.h"
#include "store/run_table.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Columns that are read by position come first; the others become members under their own names. */
#define RUN_COLUMNS                                                         \
    "id, name, state, created, ended, version, origin, sweep_id AS sweep, " \
    "steps, control_energy, state_deviation, cost, "                        \
    "fault_code, fault_message, stop_acknowledged, "                        \
    "spec, progress, learning, timing"

enum {
    COLUMN_ID = 0,
    COLUMN_STATE = 2,
    COLUMN_FIRST_METRIC = 8,
    COLUMN_FAULT_CODE = 12,
    COLUMN_FAULT_MESSAGE,
    COLUMN_ACKNOWLEDGED,
    COLUMN_FIRST_JSON
};

const char *const run_query_sorts[] = {"id", "name", "state", "plant", "controller", "cost", NULL};

static const char *remedy_for(const char *code) {
    static const char *const remedies[] = {
        [IADP_FAULT_STATE_LIMIT] = "Start nearer the setpoint, allow more attempts on a plant that "
                                   "resets, or learn behind a guard.",
        [IADP_FAULT_BAD_SAMPLE] = "Check the sensors and the plant's program. iadp-plant-check "
                                  "tests what it sends.",
        [IADP_FAULT_LINK_LOST] = "Check that the plant's program is running and reachable. If it "
                                 "is only slow, lengthen the watchdog.",
        [IADP_FAULT_PLANT] = "Deal with what the plant reported, then start a new run.",
        [IADP_FAULT_DIVERGED] = "Lower the learning rate (Gamma), scale the states to about 1, or "
                                "use iadp-plus.",
        [IADP_FAULT_EMERGENCY_STOP] = "Make the rig safe, clear the emergency stop, then start a "
                                      "new run.",
        [IADP_FAULT_STORAGE] =
            "Free some space on the database's disk, or move it to a faster one."};
    for (iadp_fault fault = IADP_FAULT_STATE_LIMIT; fault <= IADP_FAULT_STORAGE; fault++) {
        if (strcmp(code, iadp_fault_code(fault)) == 0) {
            return remedies[fault];
        }
    }
    return "";
}

static cJSON *fault_json(const char *code, const char *message) {
    if (code == NULL) {
        return cJSON_CreateNull();
    }
    cJSON *fault = cJSON_CreateObject();
    cJSON_AddStringToObject(fault, "code", code);
    cJSON_AddStringToObject(fault, "message", message);
    cJSON_AddStringToObject(fault, "remedy", remedy_for(code));
    return fault;
}

/* Adds columns `first` up to `end` under their own names; with `raw`, text is taken to be JSON. */
static void add_columns(cJSON *object, sqlite3_stmt *row, int first, int end, bool raw) {
    for (int i = first; i < end; i++) {
        const char *name = sqlite3_column_name(row, i);
        if (sqlite3_column_type(row, i) == SQLITE_NULL) {
            cJSON_AddNullToObject(object, name);
        } else if (sqlite3_column_type(row, i) != SQLITE_TEXT) {
            cJSON_AddNumberToObject(object, name, sqlite3_column_double(row, i));
        } else {
            (raw ? cJSON_AddRawToObject : cJSON_AddStringToObject)(object, name, sql_text(row, i));
        }
    }
}

static bool is_live(const char *state) {
    return state != NULL && (strcmp(state, "running") == 0 || strcmp(state, "queued") == 0);
}

static cJSON *run_json(run_store *store, sqlite3_stmt *row) {
    cJSON *run = cJSON_CreateObject();
    add_columns(run, row, 0, COLUMN_FIRST_METRIC, false);
    add_columns(cJSON_AddObjectToObject(run, "metrics"), row, COLUMN_FIRST_METRIC,
                COLUMN_FAULT_CODE, false);

    const char *code = sql_text(row, COLUMN_FAULT_CODE);
    const char *message = sql_text(row, COLUMN_FAULT_MESSAGE);
    bool has_answer = sqlite3_column_type(row, COLUMN_ACKNOWLEDGED) != SQLITE_NULL;
    bool acknowledged = sqlite3_column_int(row, COLUMN_ACKNOWLEDGED) != 0;
    run_ending unsaved;
    if (is_live(sql_text(row, COLUMN_STATE)) &&
        store_unsaved_ending(store, sqlite3_column_int64(row, COLUMN_ID), &unsaved)) {
        cJSON_ReplaceItemInObject(run, "state", cJSON_CreateString(run_ending_state(&unsaved)));
        code = iadp_fault_code(unsaved.fault);
        message = unsaved.cause.message;
        has_answer = unsaved.stop != STOP_NOT_NEEDED;
        acknowledged = unsaved.stop == STOP_ACKNOWLEDGED;
    }
    cJSON_AddItemToObject(run, "fault", fault_json(code, message));
    cJSON_AddItemToObject(run, "stop_acknowledged",
                          has_answer ? cJSON_CreateBool(acknowledged) : cJSON_CreateNull());
    add_columns(run, row, COLUMN_FIRST_JSON, sqlite3_column_count(row), true);
    return run;
}

/* Steps to the row of a query for one run. */
static bool find_run(sqlite3 *db, sqlite3_stmt *row, int64_t run, failure *why) {
    int result = sqlite3_step(row);
    return result == SQLITE_ROW ||
           (result == SQLITE_DONE ? run_table_fail_missing(run, why) : sql_fail(db, why));
}

/* Ends a query whose last step gave `result`, and returns `json` if that was its proper end. */
static cJSON *finish(sqlite3 *db, sqlite3_stmt *rows, int result, cJSON *json, failure *why) {
    if (result != SQLITE_DONE && result != SQLITE_ROW) {
        sql_fail(db, why);
        cJSON_Delete(json);
        json = NULL;
    }
    sqlite3_finalize(rows);
    return json;
}

cJSON *run_query_one(run_store *store, sqlite3 *db, int64_t run, failure *why) {
    sqlite3_stmt *row = sql_prepare(db,
                                    "SELECT " RUN_COLUMNS ", description, ifnull((SELECT columns "
                                    "FROM series WHERE run_id = id AND name = 'samples'), '[]') "
                                    "AS columns FROM runs WHERE id = ?",
                                    "i", run);
    cJSON *json = find_run(db, row, run, why) ? run_json(store, row) : NULL;
    sqlite3_finalize(row);
    return json;
}

bool run_query_has_ended(run_store *store, sqlite3 *db, int64_t run, bool *ended, failure *why) {
    sqlite3_stmt *row = sql_prepare(db, "SELECT state FROM runs WHERE id = ?", "i", run);
    bool found = find_run(db, row, run, why);
    run_ending unsaved;
    *ended = found && (!is_live(sql_text(row, 0)) || store_unsaved_ending(store, run, &unsaved));
    sqlite3_finalize(row);
    return found;
}

/* Only the conditions in use are written, so that SQLite can choose an index for them. */
static void write_list_query(text_buffer *sql, const run_filter *filter) {
    const char *direction = filter->ascending ? "ASC" : "DESC";
    text_add(sql, "SELECT " RUN_COLUMNS " FROM runs WHERE true");
    text_add(sql, filter->search ? " AND instr(lower(name || ' ' || plant || ' ' || controller || "
                                   "' #' || id), lower(?1))"
                                 : "");
    text_add(sql, filter->state ? " AND state = ?2" : "");
    text_add(sql, filter->plant ? " AND plant = ?3" : "");
    text_add(sql, filter->controller ? " AND controller = ?4" : "");
    text_add(sql, filter->sweep ? " AND sweep_id = ?5" : "");
    text_format(sql, " ORDER BY %s%s %s, id %s LIMIT ?6 OFFSET ?7", filter->sort,
                strcmp(filter->sort, "name") == 0 ? " COLLATE NOCASE" : "", direction, direction);
}

cJSON *run_query_list(run_store *store, sqlite3 *db, const run_filter *filter, failure *why) {
    text_buffer sql = {0};
    write_list_query(&sql, filter);
    sqlite3_stmt *rows = sql_prepare(db, sql.failed ? NULL : sql.data, "ttttiii", filter->search,
                                     filter->state, filter->plant, filter->controller,
                                     filter->sweep, filter->limit + 1, filter->offset);
    text_free(&sql);

    cJSON *page = cJSON_CreateObject();
    cJSON *runs = cJSON_AddArrayToObject(page, "runs");
    int result = sqlite3_step(rows);
    for (int64_t i = 0; i < filter->limit && result == SQLITE_ROW; i++) {
        cJSON_AddItemToArray(runs, run_json(store, rows));
        result = sqlite3_step(rows);
    }
    cJSON_AddItemToObject(page, "next_offset",
                          result == SQLITE_ROW
                              ? cJSON_CreateNumber((double)(filter->offset + filter->limit))
                              : cJSON_CreateNull());
    return finish(db, rows, result, page, why);
}

cJSON *run_query_events(sqlite3 *db, int64_t run, failure *why) {
    sqlite3_stmt *rows = sql_prepare(
        db, "SELECT t, sample, kind, message, data FROM events WHERE run_id = ? ORDER BY rowid",
        "i", run);
    cJSON *json = cJSON_CreateObject();
    cJSON *events = cJSON_AddArrayToObject(json, "events");
    int result = sqlite3_step(rows);
    for (; result == SQLITE_ROW; result = sqlite3_step(rows)) {
        cJSON *event = cJSON_CreateObject();
        add_columns(event, rows, 0, 4, false);
        add_columns(event, rows, 4, 5, true);
        cJSON_AddItemToArray(events, event);
    }
    return finish(db, rows, result, json, why);
}

cJSON *run_query_json(sqlite3 *db, int64_t run, const char *column, failure *why) {
    char sql[96];
    snprintf(sql, sizeof sql, "SELECT ifnull(%s, 'null') FROM runs WHERE id = ?", column);
    sqlite3_stmt *row = sql_prepare(db, sql, "i", run);
    cJSON *json = NULL;
    if (find_run(db, row, run, why)) {
        const char *text = sql_text(row, 0);
        json = iadp_json_parse(text, (size_t)sqlite3_column_bytes(row, 0), &why->error);
    }
    sqlite3_finalize(row);
    return json;
}

bool run_query_knowledge(sqlite3 *db, int64_t run, const char *kind, double **values, size_t *count,
                         failure *why) {
    *values = NULL;
    *count = 0;
    sqlite3_stmt *row = sql_prepare(
        db, "SELECT data FROM runs LEFT JOIN knowledge ON run_id = id AND kind = ? WHERE id = ?",
        "ti", kind, run);
    bool ok = find_run(db, row, run, why);
    const void *data = ok ? sqlite3_column_blob(row, 0) : NULL;
    if (data != NULL) {
        size_t size = (size_t)sqlite3_column_bytes(row, 0);
        *values = malloc(size);
        if (*values == NULL) {
            ok = fail_out_of_memory(why);
        } else {
            memcpy(*values, data, size);
            *count = size / sizeof(double);
        }
    }
    sqlite3_finalize(row);
    return ok;
}
