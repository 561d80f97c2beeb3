#include "iadp/protocol.h"

#include "json/explain.h"
#include "json/number.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static void add_finite(cJSON *object, const char *name, double value) {
    if (isfinite(value)) {
        cJSON_AddNumberToObject(object, name, value);
    }
}

static cJSON *add_signal(cJSON *list, const iadp_label *label, double min, double max) {
    cJSON *signal = cJSON_CreateObject();
    cJSON_AddItemToArray(list, signal);
    cJSON_AddStringToObject(signal, "name", label->name);
    cJSON_AddStringToObject(signal, "unit", label->unit);
    add_finite(signal, "min", min);
    add_finite(signal, "max", max);
    return signal;
}

static void add_model(cJSON *message, const iadp_model *model, size_t n, size_t m) {
    cJSON *object = cJSON_AddObjectToObject(message, "model");
    if (model->has_linearisation) {
        cJSON_AddItemToObject(object, "A", iadp_json_matrix(model->A, n, n));
        cJSON_AddItemToObject(object, "B", iadp_json_matrix(model->B, n, m));
    }
    if (model->offers_terms) {
        cJSON_AddTrueToObject(object, "terms");
    }
}

cJSON *iadp_description_to_json(const iadp_description *description) {
    const iadp_plant *plant = &description->plant;
    cJSON *message = cJSON_CreateObject();
    cJSON_AddStringToObject(message, "type", "description");
    cJSON_AddNumberToObject(message, "protocol", IADP_PROTOCOL_VERSION);
    cJSON_AddStringToObject(message, "name", description->name);
    add_finite(message, "period", plant->period);
    cJSON *clocks = cJSON_AddArrayToObject(message, "clocks");
    if (description->lockstep) {
        cJSON_AddItemToArray(clocks, cJSON_CreateString("lockstep"));
    }
    if (description->realtime) {
        cJSON_AddItemToArray(clocks, cJSON_CreateString("realtime"));
    }
    cJSON_AddBoolToObject(message, "resets", description->resets);
    cJSON *states = cJSON_AddArrayToObject(message, "states");
    for (size_t i = 0; i < plant->n; i++) {
        cJSON *state =
            add_signal(states, &description->states[i], plant->x_min[i], plant->x_max[i]);
        if (plant->wrap[i]) {
            cJSON_AddTrueToObject(state, "wrap");
        }
    }
    cJSON *inputs = cJSON_AddArrayToObject(message, "inputs");
    for (size_t j = 0; j < plant->m; j++) {
        add_finite(add_signal(inputs, &description->inputs[j], plant->u_min[j], plant->u_max[j]),
                   "safe", plant->u_safe[j]);
    }
    if (description->summary[0] != '\0') {
        cJSON_AddStringToObject(message, "summary", description->summary);
    }
    if (description->duration > 0) {
        add_finite(message, "duration", description->duration);
    }
    if (description->model.has_linearisation || description->model.offers_terms) {
        add_model(message, &description->model, plant->n, plant->m);
    }
    return message;
}

static const cJSON *present(const cJSON *object, const char *name) {
    const cJSON *value = iadp_json_member(object, name);
    return cJSON_IsNull(value) ? NULL : value;
}

static bool read_text(const cJSON *object, const char *name, bool required,
                      char text[IADP_NAME_CAPACITY], iadp_error *error) {
    const cJSON *value = present(object, name);
    if (value == NULL && !required) {
        return true;
    }
    const char *given = cJSON_GetStringValue(value);
    if (given == NULL || strlen(given) >= IADP_NAME_CAPACITY || (required && given[0] == '\0')) {
        return iadp_fail_wanted(error, name, value,
                                required ? "a text of 1 to 127 bytes"
                                         : "a text of up to 127 bytes");
    }
    memcpy(text, given, strlen(given) + 1);
    return true;
}

/* `absent` is the value of a missing member, or NAN if it is required. */
static bool read_number(const cJSON *object, const char *name, double absent, double *number,
                        iadp_error *error) {
    const cJSON *value = present(object, name);
    if (value == NULL ? isnan(absent) : !iadp_json_is_finite(value)) {
        return iadp_fail_wanted(error, name, value, "a finite number");
    }
    *number = value ? value->valuedouble : absent;
    return true;
}

static bool read_flag(const cJSON *object, const char *name, bool *flag, iadp_error *error) {
    const cJSON *value = present(object, name);
    *flag = cJSON_IsTrue(value);
    return value == NULL || cJSON_IsBool(value) ||
           iadp_fail_wanted(error, name, value, "true or false");
}

/* Reads what states and inputs share. `unlimited` is INFINITY, or NAN if limits are required. */
static bool read_signal(const cJSON *signal, double unlimited, iadp_label *label, double *min,
                        double *max, iadp_error *error) {
    if (!cJSON_IsObject(signal)) {
        return iadp_fail(error, "it is %s; give an object with a name", iadp_found(signal).text);
    }
    return read_text(signal, "name", true, label->name, error) &&
           read_text(signal, "unit", false, label->unit, error) &&
           read_number(signal, "min", -unlimited, min, error) &&
           read_number(signal, "max", unlimited, max, error) &&
           (*min < *max || iadp_fail_field(error, "min", "is %s; give a value below max, %s",
                                           iadp_show(*min).text, iadp_show(*max).text));
}

static bool check_distinct(const iadp_description *description, const char *name,
                           iadp_error *error) {
    size_t n = description->plant.n;
    for (size_t i = 0; i < n + description->plant.m; i++) {
        if (strcmp(name, (i < n ? description->states[i] : description->inputs[i - n]).name) == 0) {
            return iadp_fail_field(error, "name",
                                   "repeats \"%s\"; give each state and input its own name", name);
        }
    }
    return true;
}

static bool read_state(const cJSON *signal, iadp_description *description, iadp_error *error) {
    iadp_plant *plant = &description->plant;
    size_t i = plant->n;
    iadp_label *label = &description->states[i];
    bool usable = read_signal(signal, INFINITY, label, &plant->x_min[i], &plant->x_max[i], error) &&
                  read_flag(signal, "wrap", &plant->wrap[i], error) &&
                  check_distinct(description, label->name, error);
    plant->n++;
    return usable;
}

static bool read_input(const cJSON *signal, iadp_description *description, iadp_error *error) {
    iadp_plant *plant = &description->plant;
    size_t j = plant->m;
    iadp_label *label = &description->inputs[j];
    if (!read_signal(signal, NAN, label, &plant->u_min[j], &plant->u_max[j], error) ||
        !read_number(signal, "safe", 0, &plant->u_safe[j], error) ||
        !check_distinct(description, label->name, error)) {
        return false;
    }
    plant->m++;
    return (plant->u_safe[j] >= plant->u_min[j] && plant->u_safe[j] <= plant->u_max[j]) ||
           iadp_fail_field(error, "safe", "is %s; give a value from min to max, %s to %s",
                           iadp_found(present(signal, "safe")).text,
                           iadp_show(plant->u_min[j]).text, iadp_show(plant->u_max[j]).text);
}

static bool read_signals(const cJSON *message, const char *name, int most,
                         bool (*read_one)(const cJSON *, iadp_description *, iadp_error *),
                         iadp_description *description, iadp_error *error) {
    const cJSON *list = iadp_json_member(message, name);
    int count = cJSON_IsArray(list) ? cJSON_GetArraySize(list) : 0;
    if (count < 1 || count > most) {
        return iadp_fail_field(error, name, "is %s; give a list of 1 to %d %s",
                               iadp_found(list).text, most, name);
    }
    for (int i = 0; i < count; i++) {
        if (!read_one(cJSON_GetArrayItem(list, i), description, error)) {
            char field[32];
            snprintf(field, sizeof field, "%s[%d]", name, i);
            return iadp_fail_within(error, field);
        }
    }
    return true;
}

static bool read_clocks(const cJSON *message, iadp_description *description, iadp_error *error) {
    const cJSON *clocks = iadp_json_member(message, "clocks");
    for (const cJSON *clock = cJSON_IsArray(clocks) ? clocks->child : NULL; clock != NULL;
         clock = clock->next) {
        const char *name = cJSON_IsString(clock) ? clock->valuestring : "";
        description->lockstep |= strcmp(name, "lockstep") == 0;
        description->realtime |= strcmp(name, "realtime") == 0;
    }
    return description->lockstep || description->realtime ||
           iadp_fail_wanted(error, "clocks", clocks,
                            "a list with \"lockstep\", \"realtime\" or both");
}

static bool read_matrix(const cJSON *matrix, size_t rows, size_t cols, double *entries) {
    if (!cJSON_IsArray(matrix) || (size_t)cJSON_GetArraySize(matrix) != rows) {
        return false;
    }
    for (const cJSON *row = matrix->child; row != NULL; row = row->next) {
        if (!cJSON_IsArray(row) || (size_t)cJSON_GetArraySize(row) != cols) {
            return false;
        }
        for (const cJSON *entry = row->child; entry != NULL; entry = entry->next) {
            if (!iadp_json_is_finite(entry)) {
                return false;
            }
            *entries++ = entry->valuedouble;
        }
    }
    return true;
}

/* Another plant may use these names for something else, so what does not fit is ignored. */
static void read_additions(const cJSON *message, iadp_description *description) {
    const char *summary = cJSON_GetStringValue(iadp_json_member(message, "summary"));
    if (summary != NULL) {
        size_t length = strnlen(summary, sizeof description->summary - 1);
        while (length > 0 && (summary[length] & 0xC0) == 0x80) {
            length--;
        }
        memcpy(description->summary, summary, length);
    }
    const cJSON *duration = iadp_json_member(message, "duration");
    if (iadp_json_is_finite(duration) && duration->valuedouble > 0) {
        description->duration = duration->valuedouble;
    }
    const cJSON *object = iadp_json_member(message, "model");
    iadp_model *model = &description->model;
    size_t n = description->plant.n;
    model->offers_terms = cJSON_IsTrue(iadp_json_member(object, "terms"));
    model->has_linearisation =
        read_matrix(iadp_json_member(object, "A"), n, n, model->A) &&
        read_matrix(iadp_json_member(object, "B"), n, description->plant.m, model->B);
}

bool iadp_description_from_json(const cJSON *message, iadp_description *description,
                                iadp_error *error) {
    memset(description, 0, sizeof *description);
    const cJSON *protocol = iadp_json_member(message, "protocol");
    if (!iadp_json_is_finite(protocol) || protocol->valuedouble != IADP_PROTOCOL_VERSION) {
        return iadp_fail_wanted(error, "protocol", protocol, "1, the version spoken here");
    }
    const cJSON *period = iadp_json_member(message, "period");
    if (!iadp_json_is_finite(period) || period->valuedouble <= 0) {
        return iadp_fail_wanted(error, "period", period, "the sample period in seconds, above 0");
    }
    description->plant.period = period->valuedouble;
    if (!read_text(message, "name", true, description->name, error) ||
        !read_clocks(message, description, error) ||
        !read_flag(message, "resets", &description->resets, error) ||
        !read_signals(message, "states", IADP_MAX_STATES, read_state, description, error) ||
        !read_signals(message, "inputs", IADP_MAX_INPUTS, read_input, description, error)) {
        return false;
    }
    read_additions(message, description);
    return true;
}
