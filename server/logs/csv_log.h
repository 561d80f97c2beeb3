/* Reads a log of time, states and inputs from a CSV file in memory. It keeps no table: each pass
 * reads the bytes again. */
#ifndef SERVER_LOGS_CSV_LOG_H
#define SERVER_LOGS_CSV_LOG_H

#include "iadp/protocol.h"
#include "logs/csv_options.h"
#include "logs/notes.h"

typedef struct csv_log csv_log;

typedef struct {
    size_t n, m;
    iadp_label labels[CSV_MAX_SIGNALS]; /* the states, then the inputs */
    size_t samples, recordings;
    double period;        /* s; the usual step, unless the options give one */
    double duration;      /* s */
    bool assumes_seconds; /* nothing says what unit the time is in */
    const char *hint;     /* to end a message about its names or units with; often empty */
    double u_least[IADP_MAX_INPUTS], u_most[IADP_MAX_INPUTS];
} csv_facts;

/* Checks the whole file, so that reading it cannot fail; NULL if it is refused. The bytes and the
 * options must outlive the log. */
csv_log *csv_log_open(const char *bytes, size_t size, const csv_options *options, log_notes *notes,
                      iadp_error *error);
void csv_log_close(csv_log *log);

const csv_facts *csv_log_facts(const csv_log *log);

/* Gives the next sample, or false at the end. Time is in seconds from the first, and advances. */
bool csv_log_read(csv_log *log, iadp_sample *sample, bool *restarts);
void csv_log_rewind(csv_log *log);

#endif
