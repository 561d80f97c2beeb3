/* Replay: the control loop itself, with a stored run's samples in the place of a plant. */
#ifndef SERVER_REPLAY_REPLAY_H
#define SERVER_REPLAY_REPLAY_H

#include "iadp/json.h"
#include "replay/interest.h"
#include "store/store.h"

/* Compares the commands with the stored ones, and gives the verdict as the API shows it; NULL on
 * failure. It writes nothing. */
cJSON *replay_run(run_store *store, sqlite3 *db, int64_t run, interest asker, failure *why);

#endif
