/* Reading sweeps, as the API shows them. `db` is the calling thread's own reader. */
#ifndef SERVER_SWEEPS_SWEEP_QUERY_H
#define SERVER_SWEEPS_SWEEP_QUERY_H

#include "iadp/json.h"
#include "store/sql.h"

/* The whole sweep. `run`, `vary` and `runs` are raw items, for printing only. */
cJSON *sweep_query_one(sqlite3 *db, int64_t sweep, failure *why);

/* One page, newest first and without their runs: {"sweeps": [...], "next_offset": ...}. */
cJSON *sweep_query_list(sqlite3 *db, int64_t limit, int64_t offset, failure *why);

/* Both fail if there is no such sweep. */
bool sweep_query_has_ended(sqlite3 *db, int64_t sweep, bool *ended, failure *why);
cJSON *sweep_query_vary(sqlite3 *db, int64_t sweep, failure *why);

#endif
