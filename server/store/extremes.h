/* Reduces rows to two that keep each column's least and greatest value, in the order they came.
 * Those two can be added like any others, so summaries of summaries lose no peak. */
#ifndef SERVER_STORE_EXTREMES_H
#define SERVER_STORE_EXTREMES_H

#include <stdbool.h>
#include <stddef.h>

typedef struct extremes extremes;

extremes *extremes_create(size_t width);
void extremes_destroy(extremes *bucket);

void extremes_add(extremes *bucket, const double *row);

/* Writes the two rows and starts afresh. A column that had only NaN gives NaN. */
void extremes_take(extremes *bucket, double *two_rows);

#endif
