/* Puts the loop's records into the channel, and decides what happens when it is full. */
#ifndef SERVER_LOOP_OUTBOX_H
#define SERVER_LOOP_OUTBOX_H

#include "iadp/json.h"
#include "loop/controls.h"
#include "store/channel.h"

typedef struct {
    run_channel *channel;
    const run_controls *controls;
    double patience; /* s to wait for room while the plant is running: none in real time */
    bool plant_is_running;
    bool overflowed; /* a record was dropped; rows and series are dropped from then on */
} outbox;

/* Gets room for a record, or NULL if it has to be dropped. Publish it with channel_publish. */
void *outbox_reserve(outbox *box, uint32_t kind, size_t size);

/* Announces a series, and deletes `columns`. */
void outbox_define_series(outbox *box, series_kind kind, size_t width, cJSON *columns);

/* Why the run can no longer be stored whole, or NULL. */
const char *outbox_failure(const outbox *box);

#endif
