#include "loop/sample_row.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

typedef enum {
    ONE,
    PER_STATE,
    PER_INPUT,
    PER_STATE_AND_INPUT
} group_size;

typedef enum {
    ALWAYS,
    IF_DX,
    IF_TRUTH,
    IF_TERMS,
    IF_LEARNING,
    IF_ATTEMPTS,
    IF_REALTIME /* in lockstep, wall times would make equal runs differ */
} group_condition;

typedef struct column_group {
    const char *role;
    const char *prefix; /* of the state's or input's name; the whole name of a single column */
    const char *unit;   /* NULL for the state's or input's own */
    group_size size;
    group_condition condition;
    size_t offset; /* in loop_step */
} column_group;

#define AT(member) offsetof(loop_step, member)

static const column_group GROUPS[] = {
    {"time", "t", "s", ONE, ALWAYS, AT(reading.sample.t)},
    {"state", "", NULL, PER_STATE, ALWAYS, AT(reading.sample.x)},
    {"input", "", NULL, PER_INPUT, ALWAYS, AT(reading.sample.u)},
    {"command", "command.", NULL, PER_INPUT, ALWAYS, AT(command)},
    {"derivative", "dx.", "", PER_STATE, IF_DX, AT(reading.sample.dx)},
    {"truth", "truth.", NULL, PER_STATE, IF_TRUTH, AT(reading.truth)},
    {"model", "f.", "", PER_STATE, IF_TERMS, AT(reading.sample.terms.f)},
    {"model", "g.", "", PER_STATE_AND_INPUT, IF_TERMS, AT(reading.sample.terms.g)},
    {"model", "k.", "", PER_STATE, IF_TERMS, AT(reading.sample.terms.k)},
    {"cost", "cost", "", ONE, ALWAYS, AT(cost)},
    {"energy", "energy", "", ONE, ALWAYS, AT(energy)},
    {"residual", "residual", "", ONE, IF_LEARNING, AT(residual)},
    {"attempt", "attempt", "", ONE, IF_ATTEMPTS, AT(attempt)},
    {"latency", "latency", "s", ONE, IF_REALTIME, AT(times.latency)},
    {"interval", "interval", "s", ONE, IF_REALTIME, AT(times.interval)},
    {"round_trip", "round_trip", "s", ONE, IF_REALTIME, AT(times.round_trip)}};

enum {
    GROUP_COUNT = sizeof GROUPS / sizeof GROUPS[0],
    NAME_CAPACITY = 3 * IADP_NAME_CAPACITY
};
_Static_assert((int)GROUP_COUNT <= (int)ROW_MAX_GROUPS, "a layout must hold every group");

static bool reading_has(const iadp_reading *reading, group_condition condition) {
    return (condition != IF_DX || reading->sample.has_dx) &&
           (condition != IF_TRUTH || reading->has_truth) &&
           (condition != IF_TERMS || reading->sample.has_terms);
}

static bool plan_has(const run_plan *plan, group_condition condition) {
    return (condition != IF_LEARNING || plan->config.type->learns) &&
           (condition != IF_ATTEMPTS || plan->settings.attempts > 1) &&
           (condition != IF_REALTIME || plan->settings.clock == IADP_REALTIME);
}

void row_layout_choose(row_layout *layout, const run_plan *plan, const iadp_reading *first) {
    const iadp_plant *plant = &plan->description.plant;
    const size_t counts[] = {1, plant->n, plant->m, plant->n * plant->m};
    *layout = (row_layout){0};
    for (const column_group *group = GROUPS; group < GROUPS + GROUP_COUNT; group++) {
        if (plan_has(plan, group->condition) && reading_has(first, group->condition)) {
            layout->groups[layout->group_count].group = group;
            layout->groups[layout->group_count++].count = counts[group->size];
            layout->width += counts[group->size];
        }
    }
}

void row_layout_write(const row_layout *layout, const loop_step *step, double *row) {
    for (size_t g = 0; g < layout->group_count; g++) {
        const column_group *group = layout->groups[g].group;
        const double *values = (const double *)((const char *)step + group->offset);
        bool present = reading_has(&step->reading, group->condition);
        for (size_t i = 0; i < layout->groups[g].count; i++) {
            *row++ = present ? values[i] : NAN;
        }
    }
}

static bool is_taken(const cJSON *columns, const char *name) {
    const cJSON *column = NULL;
    cJSON_ArrayForEach(column, columns) {
        const char *other = cJSON_GetStringValue(iadp_json_member(column, "name"));
        if (other != NULL && strcmp(other, name) == 0) {
            return true;
        }
    }
    return false;
}

static cJSON *describe_column(const column_group *group, size_t index,
                              const iadp_description *description, const cJSON *earlier) {
    static const iadp_label unnamed = {"", ""};
    size_t m = description->plant.m;
    bool pair = group->size == PER_STATE_AND_INPUT;
    const iadp_label *label = group->size == ONE ? &unnamed
                              : group->size == PER_INPUT
                                  ? &description->inputs[index]
                                  : &description->states[pair ? index / m : index];
    char name[NAME_CAPACITY];
    size_t length =
        (size_t)snprintf(name, sizeof name, "%s%s%s%s", group->prefix, label->name, pair ? "." : "",
                         pair ? description->inputs[index % m].name : "");
    /* A plant may well have a state called "energy". It comes first and keeps its name. */
    while (is_taken(earlier, name) && length + 1 < sizeof name) {
        name[length++] = '_';
        name[length] = '\0';
    }
    cJSON *column = cJSON_CreateObject();
    cJSON_AddStringToObject(column, "name", name);
    cJSON_AddStringToObject(column, "role", group->role);
    cJSON_AddNumberToObject(column, "index", (double)index);
    cJSON_AddStringToObject(column, "unit", group->unit != NULL ? group->unit : label->unit);
    return column;
}

cJSON *row_layout_describe(const row_layout *layout, const iadp_description *description) {
    cJSON *columns = cJSON_CreateArray();
    for (size_t g = 0; g < layout->group_count; g++) {
        for (size_t i = 0; i < layout->groups[g].count; i++) {
            cJSON_AddItemToArray(columns,
                                 describe_column(layout->groups[g].group, i, description, columns));
        }
    }
    return columns;
}
