#include "replay/stored_samples.h"

#include "store/run_query.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const size_t UNUSED = SIZE_MAX;

#define AT(member) offsetof(past_sample, member)

static const char *text_member(const cJSON *object, const char *name) {
    const char *text = cJSON_GetStringValue(iadp_json_member(object, name));
    return text != NULL ? text : "";
}

static size_t place_of(const cJSON *column, const iadp_plant *plant) {
    const struct {
        const char *role, *prefix;
        size_t offset, count;
    } groups[] = {{"time", "", AT(reading.sample.t), 1},
                  {"state", "", AT(reading.sample.x), plant->n},
                  {"input", "", AT(reading.sample.u), plant->m},
                  {"command", "", AT(command), plant->m},
                  {"latency", "", AT(latency), 1},
                  {"derivative", "", AT(reading.sample.dx), plant->n},
                  {"truth", "", AT(reading.truth), plant->n},
                  {"model", "f.", AT(reading.sample.terms.f), plant->n},
                  {"model", "g.", AT(reading.sample.terms.g), plant->n * plant->m},
                  {"model", "k.", AT(reading.sample.terms.k), plant->n}};
    double index = cJSON_GetNumberValue(iadp_json_member(column, "index"));
    for (size_t g = 0; g < sizeof groups / sizeof groups[0]; g++) {
        if (strcmp(text_member(column, "role"), groups[g].role) == 0 &&
            strncmp(text_member(column, "name"), groups[g].prefix, strlen(groups[g].prefix)) == 0 &&
            index >= 0 && index < (double)groups[g].count) {
            return groups[g].offset + (size_t)index * sizeof(double);
        }
    }
    return UNUSED;
}

static bool map_columns(stored_samples *self, const iadp_plant *plant, failure *why) {
    self->places = calloc(self->series.width + 1, sizeof *self->places);
    if (self->places == NULL) {
        return fail_out_of_memory(why);
    }
    for (size_t k = 0; k < self->series.width; k++) {
        size_t place = place_of(cJSON_GetArrayItem(self->series.columns, (int)k), plant);
        self->places[k] = place;
        self->has_dx |= place == AT(reading.sample.dx);
        self->has_truth |= place == AT(reading.truth);
        self->has_terms |= place == AT(reading.sample.terms.f);
    }
    return true;
}

bool stored_samples_open(stored_samples *self, sqlite3 *db, int64_t run, const iadp_plant *plant,
                         failure *why) {
    *self = (stored_samples){.n = plant->n};
    if (!series_reader_open(&self->series, db, run, SERIES_SAMPLES, why) ||
        !map_columns(self, plant, why)) {
        return false;
    }
    self->events = run_query_events(db, run, why);
    stored_samples_rewind(self);
    return self->events != NULL;
}

void stored_samples_close(stored_samples *self) {
    series_reader_close(&self->series);
    free(self->places);
    cJSON_Delete(self->events);
    *self = (stored_samples){0};
}

int64_t stored_samples_attempts(const stored_samples *self) {
    int64_t attempts = 1;
    const cJSON *event = NULL;
    cJSON_ArrayForEach(event, iadp_json_member(self->events, "events")) {
        attempts += strcmp(text_member(event, "kind"), "attempt") == 0;
    }
    return attempts;
}

void stored_samples_rewind(stored_samples *self) {
    self->next = 0;
    self->next_event = cJSON_GetArrayItem(iadp_json_member(self->events, "events"), 0);
}

static bool read_values(const cJSON *event, size_t count, double *values, failure *why) {
    const cJSON *raw = iadp_json_member(event, "data");
    cJSON *list = cJSON_IsRaw(raw)
                      ? iadp_json_parse(raw->valuestring, strlen(raw->valuestring), &why->error)
                      : NULL;
    bool ok = true;
    for (size_t i = 0; i < count; i++) {
        values[i] = cJSON_GetNumberValue(cJSON_GetArrayItem(list, (int)i));
        ok = ok && isfinite(values[i]);
    }
    cJSON_Delete(list);
    return ok || fail_as(why, FAILURE_STORAGE, "One of this run's stored events is damaged.");
}

static bool take_event(const stored_samples *self, const cJSON *event, past_sample *sample,
                       failure *why) {
    const char *kind = text_member(event, "kind");
    run_changes *changes = &sample->changes;
    sample->restarts |= strcmp(kind, "attempt") == 0;
    if (strcmp(kind, "setpoint") == 0) {
        changes->has_setpoint = true;
        return read_values(event, self->n, changes->setpoint, why);
    }
    if (strcmp(kind, "learning") == 0) {
        double learn = 0;
        changes->has_learn = read_values(event, 1, &learn, why);
        changes->learn = learn != 0;
        return changes->has_learn;
    }
    return true;
}

static bool is_due(const stored_samples *self, const cJSON *event) {
    return event != NULL &&
           cJSON_GetNumberValue(iadp_json_member(event, "sample")) <= (double)self->next;
}

bool stored_samples_read(stored_samples *self, past_sample *sample, failure *why) {
    const double *row = series_reader_row(&self->series, 0, self->next, why);
    if (row == NULL) {
        return false;
    }
    *sample = (past_sample){.reading = {.seq = (uint64_t)self->next, .round_trip = NAN}};
    for (size_t k = 0; k < self->series.width; k++) {
        if (self->places[k] != UNUSED) {
            memcpy((char *)sample + self->places[k], &row[k], sizeof row[k]);
        }
    }
    /* A part that one sample lacked is stored as NaN. */
    iadp_reading *reading = &sample->reading;
    reading->sample.has_dx = self->has_dx && !isnan(reading->sample.dx[0]);
    reading->sample.has_terms = self->has_terms && !isnan(reading->sample.terms.f[0]);
    reading->has_truth = self->has_truth && !isnan(reading->truth[0]);

    for (; is_due(self, self->next_event); self->next_event = self->next_event->next) {
        if (!take_event(self, self->next_event, sample, why)) {
            return false;
        }
    }
    self->next++;
    return true;
}
