/* An uploaded file as a log. */
#include "logs/file_plant.h"
#include "logs/log_source.h"
#include "runs/plant_access.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    csv_options options;
    csv_log *csv;
    double divisors[CSV_MAX_SIGNALS];
    uint64_t next;
} file_log;

static void rewind_file(void *self) {
    file_log *log = self;
    csv_log_rewind(log->csv);
    log->next = 0;
}

static bool read_file(void *self, past_sample *past, failure *why) {
    file_log *log = self;
    const csv_facts *facts = csv_log_facts(log->csv);
    iadp_sample *sample = &past->reading.sample;
    *past = (past_sample){.reading = {.seq = log->next++, .round_trip = NAN}};
    if (!csv_log_read(log->csv, sample, &past->restarts)) {
        return fail_as(why, FAILURE_INTERNAL, "The file ended early on a second reading.");
    }
    for (size_t k = 0; k < facts->n + facts->m; k++) {
        *(k < facts->n ? &sample->x[k] : &sample->u[k - facts->n]) /= log->divisors[k];
    }
    return true;
}

static void close_file(void *self) {
    csv_log_close(((file_log *)self)->csv);
    free(self);
}

/* A rig is only asked to describe itself, which it does at any time. */
static bool ask_plant(const log_request *request, plant_registry *plants, plant_facts *facts,
                      failure *why) {
    plant_address address;
    const cJSON *options = log_request_member(request, "plant_options");
    if (!registry_find(plants, request->plant, &address, why)) {
        why->kind = FAILURE_INVALID;
        return iadp_fail_field(&why->error, "plant", "is unknown. %s", why->error.message);
    }
    if (options != NULL && !cJSON_IsObject(options)) {
        return iadp_fail_field(&why->error, "plant_options", "must be an object.");
    }
    if (plant_is_builtin(&address)) {
        return plant_model_facts(address.name, options, facts, why);
    }
    plant_connection connection = {0};
    bool ok = plant_connect(&connection, &address, why) &&
              plant_describe(&connection, &address, options, DESCRIBE_TIMEOUT, &facts->description,
                             NULL, why);
    plant_disconnect(&connection);
    return ok;
}

/* Where the request chooses no columns, they are those with the plant's `count` names. */
static bool choose(const text_list *chosen, const char *field, const iadp_label *labels,
                   size_t count, const char **columns, size_t *taken, iadp_error *error) {
    if (count > 0 && chosen->count > 0 && chosen->count != count) {
        return iadp_fail_field(
            error, field,
            "lists %zu columns, but the plant has %zu. Give one for each, in the "
            "plant's order.",
            chosen->count, count);
    }
    *taken = count > 0 ? count : chosen->count;
    for (size_t i = 0; i < *taken; i++) {
        columns[i] = chosen->count > 0 ? chosen->texts[i] : labels[i].name;
        if (columns[i][0] == '\0') {
            return iadp_fail_field(error, field, "has an empty name.");
        }
        for (size_t other = 0; other < count; other++) {
            if (other != i && strcmp(columns[i], labels[other].name) == 0) {
                return iadp_fail_field(error, field,
                                       "has \"%s\" in place %zu, where the plant has \"%s\". Keep "
                                       "the plant's order.",
                                       columns[i], i + 1, labels[i].name);
            }
        }
    }
    return true;
}

static bool choose_columns(const log_request *request, const iadp_description *description,
                           csv_options *options, iadp_error *error) {
    *options = request->file;
    if (!choose(&request->states, "states", description->states, description->plant.n,
                options->signals, &options->n, error) ||
        !choose(&request->inputs, "inputs", description->inputs, description->plant.m,
                options->signals + options->n, &options->m, error)) {
        return false;
    }
    return (options->n == 0) == (options->m == 0) ||
           iadp_fail_field(error, options->n == 0 ? "states" : "inputs",
                           "are needed too: choose the columns of both states and inputs.");
}

static bool check_without_conflict(const log_request *request, iadp_error *error) {
    if (request->plant != NULL) {
        return request->wrap.count == 0 ||
               iadp_fail_field(error, "wrap", "cannot go with a plant, which says what wraps.");
    }
    return log_request_member(request, "plant_options") == NULL ||
           iadp_fail_field(error, "plant_options", "need a plant.");
}

static void take_facts(log_source *source, const log_request *request, const csv_facts *file) {
    source->samples = (int64_t)file->samples;
    source->attempts = (int64_t)file->recordings;
    source->period = file->period;
    source->duration = file->duration;
    source->spec = cJSON_CreateObject();
    cJSON_AddStringToObject(source->spec, "name", "learned from a file");
    cJSON_AddStringToObject(source->spec, "plant", request->plant != NULL ? request->plant : "log");
    cJSON_AddObjectToObject(source->spec, "controller");
}

bool log_source_open_file(log_source *source, const log_request *request, const char *bytes,
                          size_t size, plant_registry *plants, failure *why) {
    file_log *log = source->self = calloc(1, sizeof *log);
    if (log == NULL) {
        return fail_out_of_memory(why);
    }
    source->rewind = rewind_file;
    source->read = read_file;
    source->close = close_file;

    iadp_description *description = &source->facts.description;
    iadp_error *error = &why->error;
    if (!check_without_conflict(request, error) ||
        (request->plant != NULL && !ask_plant(request, plants, &source->facts, why)) ||
        !choose_columns(request, description, &log->options, error)) {
        return false;
    }
    log->csv = csv_log_open(bytes, size, &log->options, &source->notes, error);
    if (log->csv == NULL) {
        return false;
    }
    const csv_facts *file = csv_log_facts(log->csv);
    take_facts(source, request, file);
    return (request->plant != NULL || file_plant_describe(request, file, description, error)) &&
           file_plant_fit(request, file, description, log->divisors, &source->notes, error);
}
