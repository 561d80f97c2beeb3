#include "increments.h"

#include <string.h>

void iadp_plus_increments_break(plus_increments *increments) {
    increments->started = false;
    memset(increments->count, 0, sizeof increments->count);
}

static const double *earlier(const plus_increments *increments, size_t level, size_t age) {
    return increments->recent[level][(increments->count[level] - 1 - age) % 4];
}

const double *iadp_plus_increments_newest(const plus_increments *increments, size_t level) {
    return earlier(increments, level, 0);
}

static double *append(plus_increments *increments, size_t level) {
    return increments->recent[level][increments->count[level]++ % 4];
}

/* The finest level whose next four values from the level below are in; 0 if there is none. Level k
 * gets its turn within 2^(k-1) rows, which is before the level below moves on. */
static size_t level_due(const plus_increments *increments) {
    for (size_t level = 1; level < PLUS_LEVELS; level++) {
        if (increments->count[level - 1] >= 2 * increments->count[level] + 4) {
            return level;
        }
    }
    return 0;
}

static void coarsen(plus_increments *increments, size_t width, size_t level) {
    const double *a = earlier(increments, level - 1, 0);
    const double *b = earlier(increments, level - 1, 1);
    const double *c = earlier(increments, level - 1, 2);
    const double *d = earlier(increments, level - 1, 3);
    double *coarse = append(increments, level);
    for (size_t k = 0; k < width; k++) {
        coarse[k] = (a[k] + d[k] + 3 * (b[k] + c[k])) / 4;
    }
}

size_t iadp_plus_increments_add(plus_increments *increments, size_t width, const double *row,
                                size_t levels[2]) {
    size_t count = 0;
    if (increments->started) {
        double *fine = append(increments, 0);
        for (size_t k = 0; k < width; k++) {
            fine[k] = row[k] - increments->last_row[k];
        }
        levels[count++] = 0;
        size_t level = level_due(increments);
        if (level > 0) {
            coarsen(increments, width, level);
            levels[count++] = level;
        }
    }
    increments->started = true;
    memcpy(increments->last_row, row, width * sizeof *row);
    return count;
}
