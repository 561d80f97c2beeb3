#include "store/sql.h"

static sqlite3_stmt *prepare_list(sqlite3 *db, const char *sql, const char *types, va_list values) {
    sqlite3_stmt *statement = NULL;
    if (sqlite3_prepare_v2(db, sql, -1, &statement, NULL) != SQLITE_OK) {
        return NULL;
    }
    for (int i = 0; types[i] != '\0'; i++) {
        if (types[i] == 'i') {
            sqlite3_bind_int64(statement, i + 1, va_arg(values, int64_t));
        } else if (types[i] == 'd') {
            sqlite3_bind_double(statement, i + 1, va_arg(values, double));
        } else if (types[i] == 't') {
            sqlite3_bind_text(statement, i + 1, va_arg(values, const char *), -1, SQLITE_STATIC);
        } else {
            const void *blob = va_arg(values, const void *);
            sqlite3_bind_blob64(statement, i + 1, blob, va_arg(values, size_t), SQLITE_STATIC);
        }
    }
    return statement;
}

sqlite3_stmt *sql_prepare(sqlite3 *db, const char *sql, const char *types, ...) {
    va_list values;
    va_start(values, types);
    sqlite3_stmt *statement = prepare_list(db, sql, types, values);
    va_end(values);
    return statement;
}

bool sql_run_list(sqlite3 *db, const char *sql, const char *types, va_list values) {
    sqlite3_stmt *statement = prepare_list(db, sql, types, values);
    int result = SQLITE_ROW;
    while (result == SQLITE_ROW) {
        result = sqlite3_step(statement);
    }
    sqlite3_finalize(statement);
    return result == SQLITE_DONE;
}

bool sql_run(sqlite3 *db, const char *sql, const char *types, ...) {
    va_list values;
    va_start(values, types);
    bool done = sql_run_list(db, sql, types, values);
    va_end(values);
    return done;
}

bool sql_integer(sqlite3 *db, int64_t *result, const char *sql, const char *types, ...) {
    va_list values;
    va_start(values, types);
    sqlite3_stmt *statement = prepare_list(db, sql, types, values);
    va_end(values);
    bool found = sqlite3_step(statement) == SQLITE_ROW;
    if (found) {
        *result = sqlite3_column_int64(statement, 0);
    }
    sqlite3_finalize(statement);
    return found;
}

const char *sql_text(sqlite3_stmt *row, int column) {
    return (const char *)sqlite3_column_text(row, column);
}

bool sql_fail(sqlite3 *db, failure *why) {
    switch (sqlite3_errcode(db)) {
    case SQLITE_BUSY:
        return fail_as(why, FAILURE_UNAVAILABLE,
                       "The database is locked by another program. Close that program, or end "
                       "its transaction.");
    case SQLITE_NOMEM:
        return fail_out_of_memory(why);
    default:
        return fail_as(why, FAILURE_STORAGE, "The database reported: %s.", sqlite3_errmsg(db));
    }
}
