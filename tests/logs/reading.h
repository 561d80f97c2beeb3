/* Reads a whole file through the CSV reader, into a table that a test can compare. */
#ifndef IADP_TESTS_LOGS_READING_H
#define IADP_TESTS_LOGS_READING_H

#include "check.h"
#include "logs/csv_log.h"

#include <stdlib.h>

enum {
    MAX_ROWS = 4096
};

typedef struct {
    bool accepted;
    iadp_error error;
    log_notes notes;
    csv_facts facts;
    size_t count;
    struct {
        double t, x[2], u;
        bool restarts;
    } rows[MAX_ROWS];
} reading;

/* Chooses the columns angle, rate and torque, unless the options choose others. */
static inline csv_options with_columns(csv_options options) {
    static const char *const usual[] = {"angle", "rate", "torque"};
    options.n = 2;
    options.m = 1;
    for (size_t k = 0; k < 3; k++) {
        options.signals[k] = options.signals[k] != NULL ? options.signals[k] : usual[k];
    }
    return options;
}

/* The result lasts until the next call. */
static inline const reading *read_bytes(const char *bytes, size_t size, csv_options options) {
    static reading got;
    got.count = got.notes.count = 0;
    /* At its exact size, so that the sanitizer sees any read past the end. */
    char *exact = malloc(size + (size == 0));
    memcpy(exact, bytes, size);
    csv_log *log = csv_log_open(exact, size, &options, &got.notes, &got.error);
    got.accepted = log != NULL;
    iadp_sample sample;
    for (bool restarts = false; log != NULL && csv_log_read(log, &sample, &restarts); got.count++) {
        assert_true(got.count < MAX_ROWS);
        got.facts = *csv_log_facts(log);
        got.rows[got.count].t = sample.t;
        memcpy(got.rows[got.count].x, sample.x, sizeof got.rows[0].x);
        got.rows[got.count].u = sample.u[0];
        got.rows[got.count].restarts = restarts;
    }
    csv_log_close(log);
    free(exact);
    return &got;
}

static inline const reading *read_text(const char *text, csv_options options) {
    return read_bytes(text, strlen(text), with_columns(options));
}

#endif
