/* A consistent copy of the whole database, made by SQLite while runs go on. */
#include "common/priority.h"
#include "http/routes.h"
#include "store/database.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

/* SQLite calls this as it copies, and gives up on anything but 0. */
static int check_in(void *context) {
    const http_request *request = context;
    priority_review(0);
    return atomic_load(&request->app->closing) || client_has_left(request->client);
}

/* Returns the copy's descriptor, or -1. The copy has no name by then, so nothing is left behind. */
static int make_copy(http_request *request, sqlite3 *db) {
    char path[PATH_MAX];
    database_companion(sqlite3_db_filename(db, "main"), "backup", path);
    unlink(path);
    int64_t bytes = 0;
    sql_integer(db, &bytes,
                "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size", "");
    if (!store_check_space_for(request->app->store, (uint64_t)bytes, &request->why)) {
        return -1;
    }
    sqlite3_progress_handler(db, 1000, check_in, request);
    int copy = -1;
    if (!sql_run(db, "VACUUM INTO ?", "t", path)) {
        sql_fail(db, &request->why);
    } else if ((copy = open(path, O_RDONLY | O_CLOEXEC)) < 0) {
        fail_as(&request->why, FAILURE_STORAGE, "The copy cannot be read: %s.", strerror(errno));
    }
    unlink(path);
    return copy;
}

http_reply *get_backup(http_request *request) {
    static atomic_flag copying = ATOMIC_FLAG_INIT;
    sqlite3 *db = request_db(request);
    if (db == NULL) {
        return NULL;
    }
    if (atomic_flag_test_and_set(&copying)) {
        fail_as(&request->why, FAILURE_UNAVAILABLE, "Another backup is being made. Try again.");
        return NULL;
    }
    int copy = make_copy(request, db);
    atomic_flag_clear(&copying);
    return copy < 0 ? NULL
                    : reply_as_file(reply_descriptor(request, copy, "application/vnd.sqlite3"),
                                    "iadp", time(NULL), "db");
}
