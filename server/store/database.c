#include "store/database.h"

#include "common/embedded.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "doubles are stored little-endian");

enum {
    APPLICATION_ID = 0x49414450, /* "IADP" */
    BUSY_TIMEOUT_MS = 1000
};

void database_companion(const char *path, const char *suffix, char name[PATH_MAX]) {
    char real[PATH_MAX];
    snprintf(name, PATH_MAX, "%s.%s", realpath(path, real) != NULL ? real : path, suffix);
}

int database_lock(const char *path, failure *why) {
    char name[PATH_MAX];
    database_companion(path, "lock", name);
    int lock = open(name, O_RDWR | O_CREAT | O_CLOEXEC, 0644);
    if (lock < 0) {
        fail_as(why, FAILURE_STORAGE, "Its folder cannot be written: %s.", strerror(errno));
    } else if (flock(lock, LOCK_EX | LOCK_NB) != 0) {
        fail_as(why, FAILURE_CONFLICT,
                "It is locked: another iadp program is using it. Stop that one, or choose "
                "another file.");
        close(lock);
        lock = -1;
    }
    return lock;
}

static bool run_script(sqlite3 *db, const char *script, failure *why) {
    return sqlite3_exec(db, script, NULL, NULL, NULL) == SQLITE_OK || sql_fail(db, why);
}

static int64_t latest_version(void) {
    int64_t count = 0;
    while (embedded_migrations[count].name != NULL) {
        count++;
    }
    return count;
}

static bool read_version(sqlite3 *db, int64_t *version, failure *why) {
    int64_t application = 0;
    int64_t objects = 0;
    if (!sql_integer(db, version, "PRAGMA user_version", "") ||
        !sql_integer(db, &application, "PRAGMA application_id", "") ||
        !sql_integer(db, &objects, "SELECT count(*) FROM sqlite_master", "")) {
        return sql_fail(db, why);
    }
    if (*version > latest_version()) {
        return fail_as(why, FAILURE_STORAGE,
                       "It was written by a newer iadp: its format version is %lld, and this "
                       "release knows up to %lld. Upgrade iadp, or choose another file.",
                       (long long)*version, (long long)latest_version());
    }
    if (*version < 0 || (application != APPLICATION_ID && (objects > 0 || *version > 0))) {
        return fail_as(why, FAILURE_STORAGE, "It is not an iadp database. Choose another file.");
    }
    return true;
}

/* One transaction, so that a failure leaves the old format whole. */
static bool migrate(sqlite3 *db, int64_t version, failure *why) {
    bool ok = run_script(db, "BEGIN IMMEDIATE", why);
    for (; ok && version < latest_version(); version++) {
        char stamp[96];
        snprintf(stamp, sizeof stamp, "PRAGMA application_id = %d; PRAGMA user_version = %lld",
                 APPLICATION_ID, (long long)version + 1);
        ok = run_script(db, embedded_migrations[version].data, why) && run_script(db, stamp, why);
    }
    return ok && run_script(db, "COMMIT", why);
}

static sqlite3 *closed(sqlite3 *db) {
    sqlite3_close(db);
    return NULL;
}

/* Counting memory takes a global lock, which a low-priority export could hold against the writer.
 */
static void configure_library(void) {
    sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 0);
}

static sqlite3 *open_connection(const char *path, int flags, failure *why) {
    static pthread_once_t configured = PTHREAD_ONCE_INIT;
    pthread_once(&configured, configure_library);
    sqlite3 *db = NULL;
    if (sqlite3_open_v2(path, &db, flags | SQLITE_OPEN_NOMUTEX, NULL) != SQLITE_OK) {
        sql_fail(db, why);
        return closed(db);
    }
    sqlite3_busy_timeout(db, BUSY_TIMEOUT_MS);
    return db;
}

sqlite3 *database_open_writer(const char *path, bool durable, failure *why) {
    /* Large pages, and transactions that stay in memory until they commit, cut the writer's work
     * in a sweep. Incremental vacuuming lets a deleted run's space go back to the disk. */
    static const char settings[] = "PRAGMA page_size = 16384;"
                                   "PRAGMA cache_spill = -10000;"
                                   "PRAGMA wal_autocheckpoint = 256;"
                                   "PRAGMA auto_vacuum = INCREMENTAL;"
                                   "PRAGMA journal_mode = WAL;"
                                   "PRAGMA journal_size_limit = 8388608;"
                                   "PRAGMA secure_delete = OFF;"
                                   "PRAGMA foreign_keys = ON";
    const char *sync = durable ? "PRAGMA synchronous = FULL" : "PRAGMA synchronous = OFF";
    sqlite3 *db = open_connection(path, SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE, why);
    int64_t version = 0;
    bool ok = db != NULL && read_version(db, &version, why) && run_script(db, sync, why) &&
              run_script(db, settings, why) && migrate(db, version, why);
    return ok ? db : closed(db);
}

sqlite3 *database_open_reader(const char *path, failure *why) {
    /* Chunks are read once each, so a larger cache would only cost memory for each client. */
    sqlite3 *db = open_connection(path, SQLITE_OPEN_READONLY, why);
    return db != NULL && run_script(db, "PRAGMA cache_size = -128", why) ? db : closed(db);
}
