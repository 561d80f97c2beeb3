#include "sweeps/grid.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_PATH_BYTES = 80,
    MAX_LABEL_VALUE_BYTES = 48
};

static bool is_path(const char *path) {
    size_t length = strlen(path);
    return length > 0 && length <= MAX_PATH_BYTES && path[0] != '.' && path[length - 1] != '.' &&
           strstr(path, "..") == NULL;
}

static bool add_axis(sweep_grid *grid, const cJSON *values, iadp_error *error) {
    if (grid->axis_count == GRID_MAX_AXES) {
        return iadp_fail_field(error, "vary", "may name at most %d fields.", GRID_MAX_AXES);
    }
    if (!is_path(values->string)) {
        return iadp_fail_field(error, "vary",
                               "must name fields by paths such as \"controller.k_c\"; not \"%s\".",
                               values->string);
    }
    if (!cJSON_IsArray(values) || values->child == NULL) {
        iadp_fail_field(error, values->string, "must be a list of one value or more.");
        return iadp_fail_within(error, "vary");
    }
    grid->axes[grid->axis_count++] = (grid_axis){
        .path = values->string, .values = values, .count = (size_t)cJSON_GetArraySize(values)};
    return true;
}

bool grid_read(sweep_grid *grid, const cJSON *vary, failure *why) {
    *grid = (sweep_grid){.total = 1};
    if (!cJSON_IsObject(vary)) {
        return iadp_fail_field(&why->error, "vary",
                               "is required, as an object such as {\"seed\":[1,2]}.");
    }
    double total = 1;
    for (const cJSON *values = vary->child; values != NULL; values = values->next) {
        if (!add_axis(grid, values, &why->error)) {
            return false;
        }
        total *= (double)grid->axes[grid->axis_count - 1].count;
    }
    if (total > GRID_MAX_RUNS) {
        return iadp_fail_field(&why->error, "vary",
                               "makes %.15g runs, and a sweep may have at most %d. Split it up.",
                               total, GRID_MAX_RUNS);
    }
    for (size_t i = grid->axis_count; i-- > 0;) {
        grid->axes[i].stride = grid->total;
        grid->total *= grid->axes[i].count;
    }
    return true;
}

size_t grid_index(const grid_axis *axis, size_t combination) {
    return combination / axis->stride % axis->count;
}

const cJSON *grid_value(const grid_axis *axis, size_t combination) {
    return cJSON_GetArrayItem(axis->values, (int)grid_index(axis, combination));
}

size_t grid_fitting_length(const char *text, size_t limit) {
    size_t length = strnlen(text, limit);
    while (length > 0 && ((unsigned char)text[length] & 0xC0) == 0x80) {
        length--;
    }
    return length;
}

void grid_label(const sweep_grid *grid, size_t combination, text_buffer *text) {
    for (size_t i = 0; i < grid->axis_count; i++) {
        const cJSON *value = grid_value(&grid->axes[i], combination);
        char *printed = iadp_json_print(value);
        const char *shown = cJSON_IsString(value) ? value->valuestring : printed ? printed : "";
        size_t length = grid_fitting_length(shown, MAX_LABEL_VALUE_BYTES);
        text_format(text, "%s%s=%.*s%s", i > 0 ? ", " : "", grid->axes[i].path, (int)length, shown,
                    shown[length] != '\0' ? "..." : "");
        free(printed);
    }
}

static cJSON *put(cJSON *object, const char *name, cJSON *value) {
    cJSON_DeleteItemFromObjectCaseSensitive(object, name);
    cJSON_AddItemToObject(object, name, value);
    return value;
}

/* Makes the objects on the way that are not there yet. */
static bool set_field(cJSON *object, const char *path, const cJSON *value, failure *why) {
    char names[MAX_PATH_BYTES + 1];
    snprintf(names, sizeof names, "%s", path);
    char *name = names;
    for (char *dot = strchr(name, '.'); dot != NULL; name = dot + 1, dot = strchr(name, '.')) {
        *dot = '\0';
        cJSON *inner = iadp_json_member(object, name);
        if (inner != NULL && !cJSON_IsNull(inner) && !cJSON_IsObject(inner)) {
            iadp_fail_field(&why->error, path,
                            "leads through \"%s\", which is not an object. Vary that as a whole.",
                            name);
            return iadp_fail_within(&why->error, "vary");
        }
        object = cJSON_IsObject(inner) ? inner : put(object, name, cJSON_CreateObject());
    }
    return put(object, name, cJSON_Duplicate(value, true)) != NULL || fail_out_of_memory(why);
}

cJSON *grid_request(const sweep_grid *grid, const cJSON *run, size_t combination, failure *why) {
    cJSON *request = cJSON_Duplicate(run, true);
    bool ok = request != NULL || fail_out_of_memory(why);
    /* Short paths first, so that "controller" cannot undo "controller.Q". */
    for (size_t length = 1; ok && length <= MAX_PATH_BYTES; length++) {
        for (const grid_axis *axis = grid->axes; ok && axis < grid->axes + grid->axis_count;
             axis++) {
            ok = strlen(axis->path) != length ||
                 set_field(request, axis->path, grid_value(axis, combination), why);
        }
    }
    if (!ok) {
        cJSON_Delete(request);
    }
    return ok ? request : NULL;
}
