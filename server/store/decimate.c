#include "store/decimate.h"

#include "store/extremes.h"

#include <stdlib.h>
#include <string.h>

static bool allocate(row_table *table, size_t rows, size_t width, failure *why) {
    *table = (row_table){.values = malloc((rows * width + 1) * sizeof(double)), .width = width};
    return table->values != NULL || fail_out_of_memory(why);
}

/* The coarsest level that has a summary starting at `position` and no longer than `room`. */
static size_t coarsest_level(const series_reader *reader, int64_t position, int64_t room) {
    size_t level = 0;
    while (level + 1 < reader->levels && series_span(level + 1) <= room &&
           position % series_span(level + 1) == 0) {
        level++;
    }
    return level;
}

bool decimate_evenly(series_reader *reader, row_range range, size_t points, row_table *table,
                     failure *why) {
    int64_t count = range.end - range.first;
    int64_t rows = count < (int64_t)points ? count : (int64_t)points;
    if (!allocate(table, (size_t)rows, reader->width, why)) {
        return false;
    }
    /* Between the ends, the nearest earlier row of a level that is just fine enough will do. */
    size_t level = rows > 1 ? coarsest_level(reader, 0, (count - 1) / (rows - 1)) : 0;
    for (int64_t i = 0; i < rows; i++) {
        int64_t index = range.first + (i == 0 ? 0 : i * (count - 1) / (rows - 1));
        size_t from = i == 0 || i == rows - 1 ? 0 : level;
        const double *row =
            series_reader_row(reader, from, (index + 1) / series_span(from) - 1, why);
        if (row == NULL) {
            return false;
        }
        memcpy(table->values + table->rows++ * table->width, row, table->width * sizeof(double));
    }
    return true;
}

/* Adds the row or the summary at `*position` to the bucket, and moves past it. */
static bool add_next(series_reader *reader, int64_t *position, int64_t room, extremes *bucket,
                     failure *why) {
    size_t level = coarsest_level(reader, *position, room);
    int64_t rows = level == 0 ? 1 : 2;
    for (int64_t i = 0; i < rows; i++) {
        int64_t index = *position / series_span(level) * rows + i;
        const double *row = series_reader_row(reader, level, index, why);
        if (row == NULL) {
            return false;
        }
        extremes_add(bucket, row);
    }
    *position += series_span(level);
    return true;
}

bool decimate_keeping_peaks(series_reader *reader, row_range range, size_t points, row_table *table,
                            failure *why) {
    int64_t count = range.end - range.first;
    if (count <= (int64_t)points) {
        return decimate_evenly(reader, range, points, table, why);
    }
    extremes *bucket = extremes_create(reader->width);
    bool ok =
        allocate(table, points, reader->width, why) && (bucket != NULL || fail_out_of_memory(why));

    /* A bucket ends with the summary that crosses its edge, which saves reading finer levels. */
    int64_t buckets = (int64_t)points / 2;
    int64_t size = count / buckets;
    int64_t position = range.first;
    for (int64_t b = 1; ok && b <= buckets; b++) {
        int64_t edge = range.first + b * count / buckets;
        while (ok && position < edge) {
            int64_t left = range.end - position;
            ok = add_next(reader, &position, left < size ? left : size, bucket, why);
        }
        extremes_take(bucket, table->values + table->rows * table->width);
        table->rows += 2;
    }
    extremes_destroy(bucket);
    return ok;
}
