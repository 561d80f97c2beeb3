/* Learning from a log, and storing the result as a run. */
#ifndef SERVER_LOGS_LESSON_H
#define SERVER_LOGS_LESSON_H

#include "logs/log_source.h"
#include "replay/interest.h"

/* Gives the id of the run, once it is stored as finished. After a failure there is no run. */
bool lesson_give(log_source *source, const run_plan *plan, run_store *store, interest asker,
                 int64_t *id, failure *why);

#endif
