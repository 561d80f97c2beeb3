#include "loop/outbox.h"

#include "common/clock.h"
#include "iadp/protocol.h"

#include <stdlib.h>
#include <string.h>

/* In s. Once the plant has stopped there is no hurry, but a stuck disk must not hang the run. */
static const double PATIENCE_AFTER_STOP = 5.0;
static const double RETRY_INTERVAL = 200e-6;

static void *wait_for_room(outbox *box, uint32_t kind, size_t size) {
    bool running = box->plant_is_running;
    double deadline = iadp_now() + (running ? box->patience : PATIENCE_AFTER_STOP);
    void *record = NULL;
    while (record == NULL && !box->overflowed && iadp_now() < deadline &&
           !(running && controls_emergency(box->controls))) {
        clock_sleep(RETRY_INTERVAL);
        record = channel_reserve(box->channel, kind, size);
    }
    return record;
}

void *outbox_reserve(outbox *box, uint32_t kind, size_t size) {
    if (box->overflowed && kind <= RECORD_SERIES) {
        return NULL;
    }
    void *record = channel_reserve(box->channel, kind, size);
    if (record == NULL) {
        record = wait_for_room(box, kind, size);
        box->overflowed = box->overflowed || record == NULL;
    }
    return record;
}

void outbox_define_series(outbox *box, series_kind kind, size_t width, cJSON *columns) {
    char *text = iadp_json_print(columns);
    cJSON_Delete(columns);
    size_t size = text != NULL ? strlen(text) + 1 : 0;
    series_record *record = text ? outbox_reserve(box, RECORD_SERIES, sizeof *record + size) : NULL;
    if (record == NULL) {
        box->overflowed = true;
    } else {
        record->kind = kind;
        record->width = width;
        memcpy(record->columns, text, size);
        channel_publish(box->channel);
    }
    free(text);
}

const char *outbox_failure(const outbox *box) {
    const char *cause = channel_failure(box->channel);
    if (cause == NULL && box->overflowed) {
        return "The database could not keep up with the samples: its disk is stalled, or another "
               "program has it locked.";
    }
    return cause;
}
