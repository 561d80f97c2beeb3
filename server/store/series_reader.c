#include "store/series_reader.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool fail_missing(failure *why) {
    return fail_as(why, FAILURE_STORAGE,
                   "Part of this run's data is missing: it was deleted meanwhile, or the database "
                   "is damaged.");
}

static bool read_shape(series_reader *reader, sqlite3_stmt *row, failure *why) {
    int64_t width = sqlite3_column_int64(row, 0);
    int64_t levels = sqlite3_column_int64(row, 2);
    const char *columns = sql_text(row, 4);
    reader->chunk_rows = sqlite3_column_int64(row, 1);
    reader->columns = columns ? iadp_json_parse(columns, strlen(columns), &why->error) : NULL;
    if (width < 1 || reader->chunk_rows < 1 || levels < 1 || levels > SERIES_MAX_LEVELS ||
        (levels > 1 && reader->chunk_rows % 2 != 0) || reader->columns == NULL) {
        return fail_missing(why);
    }
    reader->width = (size_t)width;
    reader->levels = (size_t)levels;
    reader->rows = sqlite3_column_int64(row, 3);
    return true;
}

bool series_reader_open(series_reader *reader, sqlite3 *db, int64_t run, series_kind kind,
                        failure *why) {
    *reader = (series_reader){0};
    reader->fetch = sql_prepare(
        db, "SELECT data FROM chunks WHERE run_id = ? AND series = ? AND level = ? AND number = ?",
        "it", run, series_name(kind));
    sqlite3_stmt *row = sql_prepare(db,
                                    "SELECT width, chunk_rows, levels, row_count, columns "
                                    "FROM series WHERE run_id = ? AND name = ?",
                                    "it", run, series_name(kind));
    int result = sqlite3_step(row);
    bool ok = result == SQLITE_ROW ? read_shape(reader, row, why)
                                   : result == SQLITE_DONE || sql_fail(db, why);
    sqlite3_finalize(row);
    return ok;
}

void series_reader_close(series_reader *reader) {
    for (size_t k = 0; k < SERIES_MAX_LEVELS; k++) {
        free(reader->cache[k].rows);
    }
    sqlite3_finalize(reader->fetch);
    cJSON_Delete(reader->columns);
    *reader = (series_reader){0};
}

static void load_chunk(series_reader *reader, size_t level, int64_t number) {
    cached_chunk *chunk = &reader->cache[level];
    chunk->number = number;
    chunk->row_count = 0;
    sqlite3_bind_int64(reader->fetch, 3, (int64_t)level);
    sqlite3_bind_int64(reader->fetch, 4, number);
    if (sqlite3_step(reader->fetch) == SQLITE_ROW) {
        const void *data = sqlite3_column_blob(reader->fetch, 0);
        size_t size = (size_t)sqlite3_column_bytes(reader->fetch, 0);
        double *rows = data != NULL ? realloc(chunk->rows, size) : NULL;
        if (rows != NULL) {
            chunk->rows = memcpy(rows, data, size);
            chunk->row_count = (int64_t)(size / sizeof(double) / reader->width);
        }
    }
    sqlite3_reset(reader->fetch);
}

const double *series_reader_row(series_reader *reader, size_t level, int64_t index, failure *why) {
    cached_chunk *chunk = &reader->cache[level];
    int64_t number = index / reader->chunk_rows;
    int64_t within = index % reader->chunk_rows;
    if (chunk->rows == NULL || chunk->number != number) {
        load_chunk(reader, level, number);
    }
    if (chunk->rows == NULL || within >= chunk->row_count) {
        fail_missing(why);
        return NULL;
    }
    return chunk->rows + (size_t)within * reader->width;
}

/* Bisects for the first row whose time is `t` or later. */
static bool first_row_from(series_reader *reader, double t, int64_t *index, failure *why) {
    int64_t low = t == INFINITY ? reader->rows : 0;
    int64_t high = t == -INFINITY ? 0 : reader->rows;
    while (low < high) {
        int64_t middle = low + (high - low) / 2;
        const double *row = series_reader_row(reader, 0, middle, why);
        if (row == NULL) {
            return false;
        }
        if (row[0] < t) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    *index = low;
    return true;
}

bool series_reader_range(series_reader *reader, double from, double to, row_range *range,
                         failure *why) {
    return first_row_from(reader, from, &range->first, why) &&
           first_row_from(reader, nextafter(fmax(from, to), INFINITY), &range->end, why);
}
