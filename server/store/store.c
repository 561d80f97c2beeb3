#include "store/store.h"

#include "common/clock.h"
#include "store/database.h"
#include "store/recording.h"
#include "store/run_table.h"

#include <poll.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <sys/statvfs.h>
#include <unistd.h>

/* Bounds how much a crash can lose, and how far a live plot lags. */
enum {
    COMMIT_INTERVAL_MS = 100
};

typedef struct pending_job {
    struct pending_job *next;
    store_job job;
    void *context;
    failure *why;
    bool done, succeeded;
} pending_job;

struct run_store {
    store_options options;
    int lock_fd, wake_fd;
    sqlite3 *db;
    pthread_t thread;
    bool has_thread;

    pthread_mutex_t mutex; /* guards the rest, and is never held during I/O */
    pthread_cond_t changed;
    recording *recordings; /* anyone adds at the head; only the writer removes */
    pending_job *jobs;
    uint64_t revision;
    bool closing;
};

uint64_t store_free_bytes(const run_store *store) {
    struct statvfs disk;
    return statvfs(store->options.path, &disk) == 0 ? (uint64_t)disk.f_bavail * disk.f_frsize
                                                    : UINT64_MAX;
}

static bool has_space(const run_store *store, uint64_t needed, failure *why) {
    uint64_t available = store_free_bytes(store);
    return available >= needed ||
           fail_as(why, FAILURE_STORAGE,
                   "The database's disk is nearly full: %.1f MB are free, and %.1f MB are needed. "
                   "Delete runs or other files.",
                   (double)available / 1e6, (double)needed / 1e6);
}

bool store_check_space_for(const run_store *store, uint64_t bytes, failure *why) {
    return has_space(store, store->options.min_free + bytes, why);
}

bool store_check_space(const run_store *store, failure *why) {
    return store_check_space_for(store, 0, why);
}

static bool transact(sqlite3 *db, store_job job, void *context, failure *why) {
    why->error.message[0] = '\0';
    if (sql_run(db, "BEGIN IMMEDIATE", "") && job(db, context, why) && sql_run(db, "COMMIT", "")) {
        return true;
    }
    if (why->error.message[0] == '\0') {
        sql_fail(db, why);
    }
    sql_run(db, "ROLLBACK", "");
    return false;
}

typedef struct {
    recording *first;
    bool began;
} drain_job;

static bool drain_all(sqlite3 *db, void *context, failure *why) {
    (void)why;
    drain_job *job = context;
    job->began = true;
    bool ok = true;
    for (recording *each = job->first; ok && each != NULL; each = each->next) {
        ok = recording_drain(each, db);
    }
    return ok;
}

/* With the mutex held. */
static void announce(run_store *store) {
    store->revision++;
    pthread_cond_broadcast(&store->changed);
}

static void forget_ended(run_store *store) {
    for (recording **link = &store->recordings; *link != NULL;) {
        recording *each = *link;
        if (each->has_ending) {
            *link = each->next;
            recording_destroy(each);
        } else {
            link = &each->next;
        }
    }
}

static void commit_recordings(run_store *store, recording *first) {
    bool has_work = false;
    for (const recording *each = first; each != NULL; each = each->next) {
        has_work = has_work || recording_has_work(each);
    }
    if (!has_work) {
        return;
    }
    failure why = {0};
    drain_job job = {.first = first};
    bool committed = transact(store->db, drain_all, &job, &why);
    /* Another program's lock is met before anything is read from a ring, and may pass. */
    bool locked = !job.began && why.kind == FAILURE_UNAVAILABLE;
    /* Faulting runs before the disk is quite full leaves room to record how they ended. */
    bool healthy = locked || (committed && has_space(store, store->options.min_free / 4, &why));

    pthread_mutex_lock(&store->mutex);
    for (recording *each = first; !healthy && each != NULL; each = each->next) {
        recording_fail(each, why.error.message, !committed);
    }
    if (committed) {
        forget_ended(store);
    }
    announce(store);
    pthread_mutex_unlock(&store->mutex);
}

static void run_jobs(run_store *store, pending_job *jobs) {
    while (jobs != NULL) {
        pending_job *job = jobs;
        jobs = job->next;
        bool succeeded = transact(store->db, job->job, job->context, job->why);
        pthread_mutex_lock(&store->mutex);
        job->succeeded = succeeded;
        job->done = true;
        announce(store);
        pthread_mutex_unlock(&store->mutex);
    }
}

static void *write_until_closed(void *argument) {
    run_store *store = argument;
    for (bool closing = false; !closing;) {
        struct pollfd wake = {.fd = store->wake_fd, .events = POLLIN};
        eventfd_t count = 0;
        if (poll(&wake, 1, COMMIT_INTERVAL_MS) > 0) {
            eventfd_read(store->wake_fd, &count);
        }
        pthread_mutex_lock(&store->mutex);
        recording *recordings = store->recordings;
        pending_job *jobs = store->jobs;
        store->jobs = NULL;
        closing = store->closing;
        pthread_mutex_unlock(&store->mutex);

        commit_recordings(store, recordings);
        run_jobs(store, jobs);
    }
    return NULL;
}

run_store *store_open(const store_options *options, failure *why) {
    run_store *store = calloc(1, sizeof *store);
    if (store == NULL) {
        fail_out_of_memory(why);
        return NULL;
    }
    store->options = *options;
    pthread_mutex_init(&store->mutex, NULL);
    clock_condition_init(&store->changed);
    store->wake_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    store->lock_fd = database_lock(options->path, why);
    if (store->lock_fd >= 0) {
        store->db = database_open_writer(options->path, options->durable, why);
    }
    if (store->db != NULL && transact(store->db, run_table_recover, NULL, why)) {
        store->has_thread =
            (store->wake_fd >= 0 &&
             pthread_create(&store->thread, NULL, write_until_closed, store) == 0) ||
            fail_out_of_memory(why);
    }
    if (!store->has_thread) {
        fail_as(why, why->kind, "Cannot open the database %s. %s", options->path,
                why->error.message);
        store_close(store);
        return NULL;
    }
    return store;
}

void store_close(run_store *store) {
    if (store == NULL) {
        return;
    }
    if (store->has_thread) {
        pthread_mutex_lock(&store->mutex);
        store->closing = true;
        pthread_mutex_unlock(&store->mutex);
        eventfd_write(store->wake_fd, 1);
        pthread_join(store->thread, NULL);
    }
    while (store->recordings != NULL) {
        recording *unsaved = store->recordings;
        store->recordings = unsaved->next;
        recording_destroy(unsaved);
    }
    sqlite3_close(store->db);
    close(store->wake_fd);
    close(store->lock_fd);
    pthread_cond_destroy(&store->changed);
    pthread_mutex_destroy(&store->mutex);
    free(store);
}

bool store_write(run_store *store, store_job job, void *context, failure *why) {
    pending_job pending = {.job = job, .context = context, .why = why};
    pthread_mutex_lock(&store->mutex);
    pending.next = store->jobs;
    store->jobs = &pending;
    eventfd_write(store->wake_fd, 1);
    while (!pending.done) {
        pthread_cond_wait(&store->changed, &store->mutex);
    }
    pthread_mutex_unlock(&store->mutex);
    return pending.succeeded;
}

typedef struct {
    const char *sql, *types;
    va_list values;
    int64_t changes;
} statement_job;

static bool run_statement(sqlite3 *db, void *context, failure *why) {
    (void)why;
    statement_job *job = context;
    bool ok = sql_run_list(db, job->sql, job->types, job->values);
    job->changes = sqlite3_changes(db);
    return ok;
}

bool store_execute(run_store *store, int64_t *changes, failure *why, const char *sql,
                   const char *types, ...) {
    statement_job job = {.sql = sql, .types = types};
    va_start(job.values, types);
    bool ok = store_write(store, run_statement, &job, why);
    va_end(job.values);
    if (changes != NULL) {
        *changes = job.changes;
    }
    return ok;
}

sqlite3 *store_open_reader(const run_store *store, failure *why) {
    return database_open_reader(store->options.path, why);
}

run_channel *store_open_channel(run_store *store, int64_t run, size_t largest_record) {
    recording *added =
        recording_create(run, largest_record, store->wake_fd, store->options.logs_events);
    if (added == NULL) {
        return NULL;
    }
    pthread_mutex_lock(&store->mutex);
    added->next = store->recordings;
    store->recordings = added;
    pthread_mutex_unlock(&store->mutex);
    return &added->channel;
}

bool store_unsaved_ending(run_store *store, int64_t run, run_ending *ending) {
    bool found = false;
    pthread_mutex_lock(&store->mutex);
    for (const recording *each = store->recordings; each != NULL; each = each->next) {
        if (each->run == run && each->broken && atomic_load(&each->channel.ended)) {
            *ending = recording_ending(each);
            found = true;
        }
    }
    pthread_mutex_unlock(&store->mutex);
    return found;
}

uint64_t store_revision(run_store *store) {
    return store_await(store, UINT64_MAX, 0);
}

uint64_t store_await(run_store *store, uint64_t seen, double deadline) {
    pthread_mutex_lock(&store->mutex);
    bool in_time = true;
    while (store->revision == seen && in_time) {
        in_time = clock_wait_until(&store->changed, &store->mutex, deadline);
    }
    uint64_t revision = store->revision;
    pthread_mutex_unlock(&store->mutex);
    return revision;
}
