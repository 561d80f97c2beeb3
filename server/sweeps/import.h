/* Copies a shard's sealed runs into a store. Shards with the same fingerprint make one sweep, which
 * is `stopped` until it has every combination and `finished` then. */
#ifndef SERVER_SWEEPS_IMPORT_H
#define SERVER_SWEEPS_IMPORT_H

#include "store/store.h"

/* Checks the whole file before it adds anything, and adds each run whole or not at all, in steps
 * short enough not to hold up live runs. It gives up once `abandon` (or NULL) is set. On success,
 * `report` says what was done. Only one thread may import into a store at a time. */
bool import_shard(run_store *store, const char *path, const atomic_bool *abandon,
                  iadp_error *report, failure *why);

#endif
