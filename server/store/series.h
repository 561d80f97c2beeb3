/* A series is a growing table of doubles whose first column is time, stored in chunks. Most
 * also keep levels of ever coarser summaries, so that a plot reads as much for any length of run.
 */
#ifndef SERVER_STORE_SERIES_H
#define SERVER_STORE_SERIES_H

#include <stddef.h>
#include <stdint.h>

typedef enum {
    SERIES_SAMPLES,
    SERIES_WEIGHTS,    /* t, then each weight */
    SERIES_LEARNING,   /* t, rank, sigma_min, richness, residual */
    SERIES_EXPERIENCE, /* t, rank, sigma_min, entries in use, then the entries */
    SERIES_KINDS
} series_kind;

enum {
    SERIES_MAX_LEVELS = 12,
    SERIES_FIRST_SPAN = 32,
    SERIES_SPAN_FACTOR = 4,
    SERIES_EXPERIENCE_HEADER = 4
};

static inline const char *series_name(series_kind kind) {
    static const char *const names[] = {"samples", "weights", "learning", "experience"};
    return names[kind];
}

/* How many rows of level 0 one summary of this level covers. */
static inline int64_t series_span(size_t level) {
    int64_t span = level == 0 ? 1 : SERIES_FIRST_SPAN;
    for (; level > 1; level--) {
        span *= SERIES_SPAN_FACTOR;
    }
    return span;
}

#endif
