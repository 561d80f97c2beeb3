/* Adding, ending and removing sweeps, and moving their runs out of the queue. */
#ifndef SERVER_SWEEPS_SWEEP_TABLE_H
#define SERVER_SWEEPS_SWEEP_TABLE_H

#include "sweeps/draft.h"

/* Adds the sweep alone, as queued. Only one that is `importable` gets its fingerprint. */
bool sweep_table_insert(run_store *store, const sweep_draft *draft, bool importable, int64_t *id,
                        failure *why);

/* Makes a queued run, and its sweep, running. It is not `claimed` if it was stopped meanwhile. */
bool sweep_table_claim_run(run_store *store, int64_t run, bool *claimed, failure *why);

/* Stops a run if it is still queued. */
bool sweep_table_skip_run(run_store *store, int64_t run, failure *why);

/* Ends a claimed run whose loop could not say how it ended. */
bool sweep_table_end_run(run_store *store, int64_t run, const run_ending *ending, failure *why);

/* Ends the sweep, and stops those of its runs that are still queued. */
bool sweep_table_end(run_store *store, int64_t sweep, const run_ending *ending, failure *why);

/* Removes a sweep that has ended, with its runs. */
bool sweep_table_delete(run_store *store, int64_t sweep, failure *why);

/* Reports that there is no such sweep, and returns false. */
bool sweep_table_fail_missing(int64_t sweep, failure *why);

#endif
