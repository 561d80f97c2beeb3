/* A database that iadp-worker wrote, as something to import. The worker seals each run that it
 * completes with a checksum, and only sealed runs travel. */
#ifndef SERVER_SWEEPS_SHARD_H
#define SERVER_SWEEPS_SHARD_H

#include "store/store.h"

/* A condition on `runs`: it ended as it would again, not through a stop, a crash or the disk. */
#define SHARD_RUN_IS_COMPLETE                                     \
    "(runs.state = 'finished' OR ifnull(runs.fault_code, '') IN " \
    "('state_limit', 'bad_sample', 'plant_fault', 'diverged'))"

/* What makes up a run. `select` takes its id. `insert` takes the selected columns, and then the
 * run's new id as :run. */
typedef struct {
    const char *select, *insert;
} shard_part;

enum {
    SHARD_SWEEP, /* first, as the others refer to it and to the run */
    SHARD_RUN,
    SHARD_SERIES,
    SHARD_EVENTS,
    SHARD_KNOWLEDGE,
    SHARD_CHUNKS, /* last, as it alone is large */
    SHARD_PARTS
};

extern const shard_part shard_parts[SHARD_PARTS];

/* Seals those of the sweep's complete runs that are not sealed yet. `db` is a reader. */
bool shard_seal(run_store *store, sqlite3 *db, int64_t sweep, failure *why);

/* Opens a file for reading if it is whole, and in the same format as `target`. */
sqlite3 *shard_open(const char *path, sqlite3 *target, failure *why);

#endif
