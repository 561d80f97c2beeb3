/* Reads a series as far as it went when it was opened. No statement stays open between calls, so a
 * slow client never keeps the write-ahead log from being reused. */
#ifndef SERVER_STORE_SERIES_READER_H
#define SERVER_STORE_SERIES_READER_H

#include "iadp/json.h"
#include "store/series.h"
#include "store/sql.h"

typedef struct {
    double *rows;
    int64_t number, row_count;
} cached_chunk;

typedef struct {
    size_t width; /* 0 if the run has no such series (yet) */
    int64_t rows;
    size_t levels;
    cJSON *columns;
    /* The rest is private. */
    sqlite3_stmt *fetch;
    int64_t chunk_rows;
    cached_chunk cache[SERIES_MAX_LEVELS];
} series_reader;

/* Rows from `first` up to, but not including, `end`. */
typedef struct {
    int64_t first, end;
} row_range;

/* Close it whether or not this succeeds. */
bool series_reader_open(series_reader *reader, sqlite3 *db, int64_t run, series_kind kind,
                        failure *why);
void series_reader_close(series_reader *reader);

/* A row of one level, valid until the next call for that level; NULL if it cannot be read. */
const double *series_reader_row(series_reader *reader, size_t level, int64_t index, failure *why);

/* Finds the rows whose time is from `from` to `to`, both included. */
bool series_reader_range(series_reader *reader, double from, double to, row_range *range,
                         failure *why);

#endif
