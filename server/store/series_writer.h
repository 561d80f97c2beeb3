/* Appends rows to a series. The caller holds a transaction open around each call. */
#ifndef SERVER_STORE_SERIES_WRITER_H
#define SERVER_STORE_SERIES_WRITER_H

#include "store/series.h"
#include "store/sql.h"

typedef struct series_writer series_writer;

/* `columns` is JSON that describes them. */
series_writer *series_writer_create(sqlite3 *db, int64_t run, series_kind kind, size_t width,
                                    const char *columns);
void series_writer_destroy(series_writer *writer);

bool series_writer_append(series_writer *writer, const double *row);

/* Stores the chunks that are not yet full, to be replaced as they grow, and the row count. */
bool series_writer_flush(series_writer *writer);

#endif
