/* Reading runs, as the API shows them. `db` is the calling thread's own reader. */
#ifndef SERVER_STORE_RUN_QUERY_H
#define SERVER_STORE_RUN_QUERY_H

#include "iadp/json.h"
#include "store/store.h"

/* The whole run. Members that are stored as JSON are raw items: print them, or use run_query_json.
 */
cJSON *run_query_one(run_store *store, sqlite3 *db, int64_t run, failure *why);

/* Fails if there is no such run. */
bool run_query_has_ended(run_store *store, sqlite3 *db, int64_t run, bool *ended, failure *why);

typedef struct {
    const char *search, *state, *plant, *controller; /* NULL for any */
    int64_t sweep;                                   /* 0 for any */
    const char *sort;                                /* one of run_query_sorts */
    bool ascending;
    int64_t limit, offset;
} run_filter;

extern const char *const run_query_sorts[];

/* One page: {"runs": [...], "next_offset": ...}. */
cJSON *run_query_list(run_store *store, sqlite3 *db, const run_filter *filter, failure *why);

/* {"events": [...]}, in order. */
cJSON *run_query_events(sqlite3 *db, int64_t run, failure *why);

/* One of the run's JSON columns, parsed. `column` is the program's own text, never a user's. */
cJSON *run_query_json(sqlite3 *db, int64_t run, const char *column, failure *why);

/* Loads "learned" or "inherited" knowledge, which is empty if the run has none. The caller frees
 * `*values`. */
bool run_query_knowledge(sqlite3 *db, int64_t run, const char *kind, double **values, size_t *count,
                         failure *why);

#endif
