/* A log, wherever it comes from: its samples, and what is known of the plant that made them. */
#ifndef SERVER_LOGS_LOG_SOURCE_H
#define SERVER_LOGS_LOG_SOURCE_H

#include "logs/log_request.h"
#include "logs/notes.h"
#include "replay/stored_samples.h"
#include "runs/plant_registry.h"
#include "runs/spec.h"

/* Start from all zeros. */
typedef struct {
    void *self;
    void (*rewind)(void *self);
    bool (*read)(void *self, past_sample *sample, failure *why);
    void (*close)(void *self);

    int64_t samples, attempts;
    double period, duration; /* s */
    plant_facts facts;
    cJSON *spec; /* the run request that the log itself suggests */
    log_notes notes;
} log_source;

/* Close it whether or not these succeed. The request and the bytes must outlive it. */
bool log_source_open_run(log_source *source, const log_request *request, sqlite3 *db,
                         run_store *store, failure *why);
bool log_source_open_file(log_source *source, const log_request *request, const char *bytes,
                          size_t size, plant_registry *plants, failure *why);

static inline void log_source_close(log_source *source) {
    if (source->self != NULL) {
        source->close(source->self);
    }
    cJSON_Delete(source->facts.options);
    cJSON_Delete(source->spec);
}

#endif
