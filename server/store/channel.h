/* The way from one run's control loop to the store. The loop's side never locks or waits. */
#ifndef SERVER_STORE_CHANNEL_H
#define SERVER_STORE_CHANNEL_H

#include "store/ring.h"
#include "store/run_status.h"
#include "store/series.h"

#include <stdatomic.h>

/* A record whose kind is a series_kind is a row of that series. The others are these. */
enum {
    RECORD_SERIES = SERIES_KINDS, /* series_record, before that series' first row */
    RECORD_STATUS,                /* run_status */
    RECORD_EVENT,                 /* event_record */
    RECORD_KNOWLEDGE              /* doubles */
};

typedef struct {
    series_kind kind;
    size_t width;
    char columns[]; /* JSON */
} series_record;

typedef struct {
    int64_t sample;
    double t;
    const char *kind; /* static text */
    iadp_error text;
    size_t value_count;
    double values[IADP_MAX_STATES];
} event_record;

typedef struct {
    ring *records;
    int wake_fd;           /* the store's */
    atomic_bool has_woken; /* since the store last emptied the ring */
    atomic_bool failed;    /* set by the store, after `cause` */
    iadp_error cause;
    atomic_bool ended; /* set by the loop, after `ending` */
    run_ending ending;
} run_channel;

/* Gets room for a record, or NULL while the ring is full; then publishes it. */
void *channel_reserve(run_channel *channel, uint32_t kind, size_t size);
void channel_publish(run_channel *channel);

/* Why the store can no longer keep this run, or NULL while it can. */
const char *channel_failure(const run_channel *channel);

/* The loop's last call. The store frees the channel once the ending is on the disk. */
void channel_end(run_channel *channel, const run_ending *ending);

#endif
