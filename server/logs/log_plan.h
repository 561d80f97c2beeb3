/* The plan of a run that learns from a log: what the log suggests, with the request on top. */
#ifndef SERVER_LOGS_LOG_PLAN_H
#define SERVER_LOGS_LOG_PLAN_H

#include "logs/log_source.h"

/* It completes the source's spec. The caller destroys the plan; NULL on failure. */
run_plan *log_plan(log_source *source, const log_request *request, sqlite3 *db, failure *why);

#endif
