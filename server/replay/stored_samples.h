/* A stored run's samples, in order, each with what happened just before it. */
#ifndef SERVER_REPLAY_STORED_SAMPLES_H
#define SERVER_REPLAY_STORED_SAMPLES_H

#include "iadp/protocol.h"
#include "loop/controls.h"
#include "store/series_reader.h"

typedef struct {
    iadp_reading reading; /* its time goes on across attempts */
    double command[IADP_MAX_INPUTS];
    double latency; /* NAN if the command was never sent */
    bool restarts;  /* it is the first of a later attempt */
    run_changes changes;
} past_sample;

typedef struct {
    series_reader series;
    int64_t next; /* the row that will be read */
    /* The rest is private. */
    size_t *places; /* for each column, its offset in a past_sample */
    size_t n;
    bool has_dx, has_truth, has_terms;
    cJSON *events;
    const cJSON *next_event;
} stored_samples;

/* `plant` is the run's own. Close it whether or not this succeeds. */
bool stored_samples_open(stored_samples *self, sqlite3 *db, int64_t run, const iadp_plant *plant,
                         failure *why);
void stored_samples_close(stored_samples *self);

int64_t stored_samples_attempts(const stored_samples *self);

void stored_samples_rewind(stored_samples *self);

static inline bool stored_samples_remain(const stored_samples *self) {
    return self->next < self->series.rows;
}

bool stored_samples_read(stored_samples *self, past_sample *sample, failure *why);

#endif
