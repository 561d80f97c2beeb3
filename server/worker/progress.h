/* A sweep's progress, as a bar on the standard error if that is a terminal. */
#ifndef SERVER_WORKER_PROGRESS_H
#define SERVER_WORKER_PROGRESS_H

#include "store/sql.h"

/* `began` is on iadp_now's clock. */
void progress_draw(sqlite3 *db, int64_t sweep, double began);

/* Ends the bar's line, and says how many runs came to which end. */
void progress_finish(sqlite3 *db, int64_t sweep, double began);

#endif
