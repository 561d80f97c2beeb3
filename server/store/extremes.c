#include "store/extremes.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    double low, high;
    bool high_came_last;
} column_extremes;

struct extremes {
    size_t width;
    column_extremes columns[];
};

static const column_extremes NOTHING = {INFINITY, -INFINITY, true};

extremes *extremes_create(size_t width) {
    extremes *bucket = malloc(sizeof *bucket + width * sizeof(column_extremes));
    if (bucket != NULL) {
        bucket->width = width;
        for (size_t i = 0; i < width; i++) {
            bucket->columns[i] = NOTHING;
        }
    }
    return bucket;
}

void extremes_destroy(extremes *bucket) {
    free(bucket);
}

void extremes_add(extremes *bucket, const double *row) {
    for (size_t i = 0; i < bucket->width; i++) {
        column_extremes *column = &bucket->columns[i];
        if (row[i] < column->low) {
            column->low = row[i];
            column->high_came_last = false;
        }
        if (row[i] > column->high) {
            column->high = row[i];
            column->high_came_last = true;
        }
    }
}

void extremes_take(extremes *bucket, double *two_rows) {
    for (size_t i = 0; i < bucket->width; i++) {
        column_extremes column = bucket->columns[i];
        if (column.low > column.high) {
            column.low = column.high = NAN;
        }
        two_rows[i] = column.high_came_last ? column.low : column.high;
        two_rows[bucket->width + i] = column.high_came_last ? column.high : column.low;
        bucket->columns[i] = NOTHING;
    }
}
