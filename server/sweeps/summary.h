/* A sweep's metrics, with mean and spread over the seeds of each combination of the other fields.
 * Only finished runs count, since the metrics of the others cover less time. */
#ifndef SERVER_SWEEPS_SUMMARY_H
#define SERVER_SWEEPS_SUMMARY_H

#include "common/text.h"
#include "store/sql.h"

typedef enum {
    SUMMARY_JSON,
    SUMMARY_CSV
} summary_format;

bool summary_write(sqlite3 *db, int64_t sweep, summary_format format, text_buffer *text,
                   failure *why);

#endif
