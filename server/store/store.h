/* The database while it is in use. One thread owns the only connection that writes: it empties the
 * runs' channels several times a second, and carries out other threads' changes in between. */
#ifndef SERVER_STORE_STORE_H
#define SERVER_STORE_STORE_H

#include "store/channel.h"
#include "store/sql.h"

typedef struct run_store run_store;

typedef struct {
    const char *path;
    bool durable;      /* wait for the disk at each commit */
    bool logs_events;  /* repeat the runs' events in the log */
    uint64_t min_free; /* bytes: below this no run starts, and below a quarter of it runs fault */
} store_options;

/* Runs that were left running become `interrupted`. Close it after every run has ended. */
run_store *store_open(const store_options *options, failure *why);
void store_close(run_store *store);

/* Runs `job` on the writer thread in a transaction of its own, and waits for it. A job that
 * returns false is rolled back; unless it has filled `why`, SQLite's error is reported. */
typedef bool (*store_job)(sqlite3 *db, void *context, failure *why);
bool store_write(run_store *store, store_job job, void *context, failure *why);

/* The same for one statement, with values as in sql.h. `changes` (or NULL) counts its rows. */
bool store_execute(run_store *store, int64_t *changes, failure *why, const char *sql,
                   const char *types, ...);

/* A connection for the calling thread to read with. Close it with sqlite3_close. */
sqlite3 *store_open_reader(const run_store *store, failure *why);

/* Opens the channel of a run that has its row. It is the caller's until channel_end. */
run_channel *store_open_channel(run_store *store, int64_t run, size_t largest_record);

/* Finds the ending of a run that a failing disk has kept out of the database so far. */
bool store_unsaved_ending(run_store *store, int64_t run, run_ending *ending);

/* Counts the writer's rounds of work. Await returns the count once it is past `seen`, or at the
 * deadline (on iadp_now's clock). Take the count before reading, and no change can be missed. */
uint64_t store_revision(run_store *store);
uint64_t store_await(run_store *store, uint64_t seen, double deadline);

uint64_t store_free_bytes(const run_store *store);

/* Fails if the disk is too full to begin something new; or to do so and write `bytes` more. */
bool store_check_space(const run_store *store, failure *why);
bool store_check_space_for(const run_store *store, uint64_t bytes, failure *why);

#endif
