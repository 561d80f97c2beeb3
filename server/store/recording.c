#include "store/recording.h"

#include "common/log.h"
#include "common/text.h"

#include <stdlib.h>

/* Several seconds of a 1 kHz run, which is far longer than a commit stalls. */
enum {
    RING_BYTES = 1 << 20
};

recording *recording_create(int64_t run, size_t largest_record, int wake_fd, bool logs_events) {
    recording *self = calloc(1, sizeof *self);
    ring *records = ring_create(4 * largest_record > RING_BYTES ? 4 * largest_record : RING_BYTES);
    if (self == NULL || records == NULL) {
        free(self);
        ring_destroy(records);
        return NULL;
    }
    self->run = run;
    self->logs_events = logs_events;
    self->channel.records = records;
    self->channel.wake_fd = wake_fd;
    return self;
}

void recording_destroy(recording *self) {
    for (size_t kind = 0; kind < SERIES_KINDS; kind++) {
        series_writer_destroy(self->series[kind]);
    }
    ring_destroy(self->channel.records);
    free(self);
}

bool recording_has_work(const recording *self) {
    return atomic_load(&self->channel.ended) || !ring_is_empty(self->channel.records);
}

static bool store_event(const recording *self, sqlite3 *db, const event_record *event) {
    if (self->logs_events) {
        log_line("run %lld at %.6g s: %s", (long long)self->run, event->t, event->text.message);
    }
    text_buffer data = {0};
    if (event->value_count > 0) {
        text_add_array(&data, event->values, event->value_count, 1);
    }
    bool ok = !data.failed && sql_run(db, "INSERT INTO events VALUES (?, ?, ?, ?, ?, ?)", "iidttt",
                                      self->run, event->sample, event->t, event->kind,
                                      event->text.message, (const char *)data.data);
    text_free(&data);
    return ok;
}

static bool store_record(recording *self, sqlite3 *db, const ring_record *record) {
    switch (record->kind) {
    case RECORD_SERIES: {
        const series_record *series = record->data;
        self->series[series->kind] =
            series_writer_create(db, self->run, series->kind, series->width, series->columns);
        return self->series[series->kind] != NULL;
    }
    case RECORD_STATUS:
        return run_status_store(db, self->run, record->data);
    case RECORD_EVENT:
        return store_event(self, db, record->data);
    case RECORD_KNOWLEDGE:
        return sql_run(db, "INSERT OR REPLACE INTO knowledge VALUES (?, 'learned', ?)", "ib",
                       self->run, record->data, (size_t)record->size);
    default:
        return series_writer_append(self->series[record->kind], record->data);
    }
}

static bool store_batch(recording *self, sqlite3 *db) {
    ring_record record;
    while (ring_next(self->channel.records, &record)) {
        if (!store_record(self, db, &record)) {
            return false;
        }
    }
    for (size_t kind = 0; kind < SERIES_KINDS; kind++) {
        if (self->series[kind] != NULL && !series_writer_flush(self->series[kind])) {
            return false;
        }
    }
    return true;
}

bool recording_drain(recording *self, sqlite3 *db) {
    /* Read first: whatever the loop published before it ended is then in this batch. */
    self->has_ending = atomic_load(&self->channel.ended);
    ring_open_batch(self->channel.records);
    bool ok = self->broken || store_batch(self, db);
    ring_close_batch(self->channel.records);
    atomic_store(&self->channel.has_woken, false);
    if (ok && self->has_ending) {
        run_ending ending = recording_ending(self);
        ok = run_ending_store(db, self->run, &ending);
    }
    return ok;
}

void recording_fail(recording *self, const char *cause, bool data_lost) {
    if (!atomic_load(&self->channel.failed)) {
        log_line("run %lld cannot be stored: %s", (long long)self->run, cause);
        iadp_fail(&self->channel.cause, "%s", cause);
        atomic_store(&self->channel.failed, true);
    }
    self->broken = self->broken || data_lost;
}

run_ending recording_ending(const recording *self) {
    run_ending ending = self->channel.ending;
    if (self->broken && ending.state != RUN_FAULTED) {
        ending.state = RUN_FAULTED;
        ending.fault = IADP_FAULT_STORAGE;
        ending.cause = self->channel.cause;
    }
    return ending;
}
