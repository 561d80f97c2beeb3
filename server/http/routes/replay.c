/* Checking that a stored run's samples give the same commands again. */
#include "replay/replay.h"

#include "http/routes.h"
#include "http/routes/asker.h"

http_reply *post_run_replay(http_request *request) {
    sqlite3 *db = request_db(request);
    return db == NULL ? NULL
                      : reply_json(request, replay_run(request->app->store, db, request->id,
                                                       request_asker(request), &request->why));
}
