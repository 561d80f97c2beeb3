/* What is known of a run beside its series: how far it is, how it learns, and how it ended. */
#ifndef SERVER_STORE_RUN_STATUS_H
#define SERVER_STORE_RUN_STATUS_H

#include "iadp/controller.h"
#include "iadp/supervisor.h"
#include "store/sql.h"

typedef struct {
    uint64_t count;
    double p50, p90, p99, p999, max; /* s */
} distribution;

typedef struct {
    uint64_t late, lost, stale;
    double rate; /* samples for each second of wall time */
    distribution latency, jitter, round_trip;
} timing_summary;

typedef struct {
    size_t n, m;
    double t, attempt_t;
    int64_t attempt, samples;
    double setpoint[IADP_MAX_STATES];
    bool learn;
    iadp_metrics metrics;
    iadp_report report;
    iadp_estimates estimates;
    timing_summary timing;
} run_status;

typedef struct {
    enum {
        RUN_FINISHED,
        RUN_STOPPED,
        RUN_FAULTED
    } state;
    iadp_fault fault;
    iadp_error cause; /* of the fault or the stop */
    enum {
        STOP_NOT_NEEDED,
        STOP_ACKNOWLEDGED,
        STOP_UNANSWERED
    } stop;
} run_ending;

const char *run_ending_state(const run_ending *ending);

/* Both update the run's row, in the caller's transaction. */
bool run_status_store(sqlite3 *db, int64_t run, const run_status *status);
bool run_ending_store(sqlite3 *db, int64_t run, const run_ending *ending);

#endif
