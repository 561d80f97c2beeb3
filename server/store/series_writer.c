#include "store/series_writer.h"

#include "store/extremes.h"

#include <stdlib.h>
#include <string.h>

/* Small enough to rewrite often. SQLite keeps 2 kB of a long row with its key and the rest on pages
 * of its own, and this much just fills two of those. */
enum {
    CHUNK_BYTES = 34700
};

typedef struct {
    double *chunk; /* the open one; allocated on first use, as is the summary */
    int64_t rows, stored_rows;
    extremes *summary; /* of the rows that the next level has yet to cover */
} level_writer;

struct series_writer {
    sqlite3 *db;
    int64_t run;
    const char *name;
    size_t width, level_count;
    int64_t chunk_rows;
    bool keeps_peaks; /* a summary is two rows of extremes, not just the last row */
    level_writer levels[SERIES_MAX_LEVELS];
};

series_writer *series_writer_create(sqlite3 *db, int64_t run, series_kind kind, size_t width,
                                    const char *columns) {
    /* Even, so that a summary's two rows share a chunk. */
    size_t chunk_rows = CHUNK_BYTES / (2 * width * sizeof(double)) * 2;
    series_writer shape = {.db = db,
                           .run = run,
                           .name = series_name(kind),
                           .width = width,
                           .level_count = kind == SERIES_EXPERIENCE ? 1 : SERIES_MAX_LEVELS,
                           .keeps_peaks = kind == SERIES_SAMPLES,
                           .chunk_rows = chunk_rows > 0 ? (int64_t)chunk_rows : 1};
    if (!sql_run(db,
                 "INSERT INTO series (run_id, name, width, chunk_rows, levels, columns) "
                 "VALUES (?, ?, ?, ?, ?, ?)",
                 "itiiit", run, shape.name, (int64_t)width, shape.chunk_rows,
                 (int64_t)shape.level_count, columns)) {
        return NULL;
    }
    series_writer *writer = malloc(sizeof *writer);
    if (writer != NULL) {
        *writer = shape;
    }
    return writer;
}

void series_writer_destroy(series_writer *writer) {
    for (size_t k = 0; writer != NULL && k < writer->level_count; k++) {
        free(writer->levels[k].chunk);
        extremes_destroy(writer->levels[k].summary);
    }
    free(writer);
}

static bool store_open_chunk(series_writer *writer, size_t k) {
    level_writer *level = &writer->levels[k];
    if (level->rows == level->stored_rows) {
        return true;
    }
    level->stored_rows = level->rows;
    int64_t number = (level->rows - 1) / writer->chunk_rows;
    size_t rows = (size_t)(level->rows - number * writer->chunk_rows);
    return sql_run(writer->db, "INSERT OR REPLACE INTO chunks VALUES (?, ?, ?, ?, ?)", "itiib",
                   writer->run, writer->name, (int64_t)k, number, (const void *)level->chunk,
                   rows * writer->width * sizeof(double));
}

/* Where level k's next row goes. */
static double *next_row(series_writer *writer, size_t k) {
    level_writer *level = &writer->levels[k];
    if (level->chunk == NULL) {
        level->summary = extremes_create(writer->width);
        level->chunk = malloc((size_t)writer->chunk_rows * writer->width * sizeof(double));
        if (level->chunk == NULL || level->summary == NULL) {
            return NULL;
        }
    }
    return level->chunk + (size_t)(level->rows % writer->chunk_rows) * writer->width;
}

bool series_writer_append(series_writer *writer, const double *row) {
    double *added = next_row(writer, 0);
    if (added == NULL) {
        return false;
    }
    memcpy(added, row, writer->width * sizeof(double));

    /* Like a carry in counting: a level that completes a span hands a summary to the next. */
    for (size_t k = 0; added != NULL; k++) {
        level_writer *level = &writer->levels[k];
        size_t count = k > 0 && writer->keeps_peaks ? 2 : 1;
        level->rows += (int64_t)count;
        if (level->rows % writer->chunk_rows == 0 && !store_open_chunk(writer, k)) {
            return false;
        }
        for (size_t i = 0; writer->keeps_peaks && i < count; i++) {
            extremes_add(level->summary, added + i * writer->width);
        }
        int64_t span = k == 0 ? SERIES_FIRST_SPAN : (int64_t)count * SERIES_SPAN_FACTOR;
        if (k + 1 == writer->level_count || level->rows % span != 0) {
            return true;
        }
        added = next_row(writer, k + 1);
        if (added != NULL && writer->keeps_peaks) {
            extremes_take(level->summary, added);
        } else if (added != NULL) {
            memcpy(added, row, writer->width * sizeof(double));
        }
    }
    return false;
}

bool series_writer_flush(series_writer *writer) {
    for (size_t k = 0; k < writer->level_count; k++) {
        if (!store_open_chunk(writer, k)) {
            return false;
        }
    }
    return sql_run(writer->db, "UPDATE series SET row_count = ? WHERE run_id = ? AND name = ?",
                   "iit", writer->levels[0].rows, writer->run, writer->name);
}
