/* The store's side of one run's channel: turns its records into rows. For the writer thread. */
#ifndef SERVER_STORE_RECORDING_H
#define SERVER_STORE_RECORDING_H

#include "store/channel.h"
#include "store/series_writer.h"

typedef struct recording {
    struct recording *next;
    int64_t run;
    run_channel channel;
    series_writer *series[SERIES_KINDS];
    bool logs_events;
    bool broken;     /* a transaction was lost, so later rows would follow a hole: drop them */
    bool has_ending; /* the loop had ended when the ring was last emptied */
} recording;

recording *recording_create(int64_t run, size_t largest_record, int wake_fd, bool logs_events);
void recording_destroy(recording *self);

bool recording_has_work(const recording *self);

/* Stores what has arrived, in the caller's transaction. */
bool recording_drain(recording *self, sqlite3 *db);

/* Tells the loop to fault the run. With `data_lost`, nothing but the ending is stored any more. */
void recording_fail(recording *self, const char *cause, bool data_lost);

/* The loop's ending, or a storage fault if it had no other and data was lost. */
run_ending recording_ending(const recording *self);

#endif
