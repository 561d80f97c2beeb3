/* Chooses at most `points` rows (2 or more) from a range of a series, for plotting. */
#ifndef SERVER_STORE_DECIMATE_H
#define SERVER_STORE_DECIMATE_H

#include "store/series_reader.h"

typedef struct {
    double *values; /* rows x width; the caller frees it, also after a failure */
    size_t rows, width;
} row_table;

/* Cuts the range into buckets and gives each one's extremes, so that every peak survives. */
bool decimate_keeping_peaks(series_reader *reader, row_range range, size_t points, row_table *table,
                            failure *why);

/* Takes whole rows at nearly even distances, always with the first and the last. Not for samples,
 * whose summaries are not whole rows, unless every row of the range is taken. */
bool decimate_evenly(series_reader *reader, row_range range, size_t points, row_table *table,
                     failure *why);

#endif
