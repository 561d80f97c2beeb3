/* SQLite statements with bound values. Users' text never becomes part of the SQL itself.
 *
 * `types` has a letter for each value: i int64_t, d double, t text (NULL binds NULL), and b a
 * pointer followed by a size_t. Text and blobs must outlive the statement. */
#ifndef SERVER_STORE_SQL_H
#define SERVER_STORE_SQL_H

#include "common/failure.h"

#include <sqlite3.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

/* Returns NULL on failure, which sqlite3_step and sqlite3_finalize both accept. */
sqlite3_stmt *sql_prepare(sqlite3 *db, const char *sql, const char *types, ...);

/* Runs one statement to its end. */
bool sql_run(sqlite3 *db, const char *sql, const char *types, ...);
bool sql_run_list(sqlite3 *db, const char *sql, const char *types, va_list values);

/* Reads the first column of the first row. False if there is none. */
bool sql_integer(sqlite3 *db, int64_t *result, const char *sql, const char *types, ...);

const char *sql_text(sqlite3_stmt *row, int column);

/* Describes the connection's last error, and returns false. */
bool sql_fail(sqlite3 *db, failure *why);

#endif
