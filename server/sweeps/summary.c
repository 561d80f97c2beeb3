#include "sweeps/summary.h"

#include "common/csv_text.h"
#include "sweeps/grid.h"
#include "sweeps/sweep_query.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    METRIC_COUNT = 3,
    FIGURE_COUNT = 4,
    COLUMN_FIRST_METRIC = 4
};

static const char *const METRICS[METRIC_COUNT] = {"cost", "control_energy", "state_deviation"};
static const char *const FIGURES[FIGURE_COUNT] = {"mean", "sd", "min", "max"};

/* Welford's running mean and sum of squared deviations. */
typedef struct {
    size_t count;
    double mean, squares, min, max;
} spread;

typedef struct {
    size_t combination; /* with the first seed */
    text_buffer ids;
    size_t runs, finished, faulted;
    spread metrics[METRIC_COUNT];
} group;

static void spread_add(spread *values, double value) {
    double before = value - values->mean;
    values->count++;
    values->mean += before / (double)values->count;
    values->squares += before * (value - values->mean);
    values->min = values->count == 1 ? value : fmin(values->min, value);
    values->max = values->count == 1 ? value : fmax(values->max, value);
}

/* The deviation is the sample's, with n - 1; that of a single run is given as 0. */
static double spread_figure(const spread *values, size_t figure) {
    double sd = values->count > 1 ? sqrt(values->squares / (double)(values->count - 1)) : 0;
    const double figures[FIGURE_COUNT] = {values->mean, sd, values->min, values->max};
    return values->count > 0 ? figures[figure] : NAN;
}

static void add_run(group *runs, sqlite3_stmt *row) {
    text_format(&runs->ids, "%s%lld", runs->runs++ > 0 ? "," : "", sqlite3_column_int64(row, 1));
    bool finished = sqlite3_column_int(row, 2) != 0;
    runs->finished += finished;
    runs->faulted += sqlite3_column_int(row, 3) != 0;
    for (int i = 0; finished && i < METRIC_COUNT; i++) {
        if (sqlite3_column_type(row, COLUMN_FIRST_METRIC + i) != SQLITE_NULL) {
            spread_add(&runs->metrics[i], sqlite3_column_double(row, COLUMN_FIRST_METRIC + i));
        }
    }
}

static void write_json_head(const sweep_grid *parameters, text_buffer *text) {
    cJSON *names = cJSON_CreateArray();
    for (size_t i = 0; i < parameters->axis_count; i++) {
        cJSON_AddItemToArray(names, cJSON_CreateString(parameters->axes[i].path));
    }
    text_add(text, "{\"parameters\":");
    text_add_json(text, names);
    text_add(text, ",\"groups\":[");
    cJSON_Delete(names);
}

static void write_json_spread(const spread *values, text_buffer *text) {
    for (size_t k = 0; values->count > 0 && k < FIGURE_COUNT; k++) {
        text_format(text, "%s\"%s\":", k > 0 ? "," : "{", FIGURES[k]);
        text_add_number(text, spread_figure(values, k), "null");
    }
    text_add(text, values->count > 0 ? "}" : "null");
}

static void write_json_group(const sweep_grid *parameters, const group *runs, text_buffer *text) {
    text_add(text, runs->combination > 0 ? ",{\"values\":[" : "{\"values\":[");
    for (size_t i = 0; i < parameters->axis_count; i++) {
        text_append(text, ",", i > 0);
        text_add_json(text, grid_value(&parameters->axes[i], runs->combination));
    }
    text_format(text, "],\"runs\":[%s],\"finished\":%zu,\"faulted\":%zu,\"metrics\":",
                runs->ids.data != NULL ? runs->ids.data : "", runs->finished, runs->faulted);
    for (size_t i = 0; i < METRIC_COUNT; i++) {
        text_format(text, "%s\"%s\":", i > 0 ? "," : "{", METRICS[i]);
        write_json_spread(&runs->metrics[i], text);
    }
    text_add(text, "}}");
}

static void write_csv_head(const sweep_grid *parameters, text_buffer *text) {
    for (size_t i = 0; i < parameters->axis_count; i++) {
        csv_add_text(text, parameters->axes[i].path);
        text_add(text, ",");
    }
    text_add(text, "runs,finished,faulted");
    for (size_t i = 0; i < METRIC_COUNT * FIGURE_COUNT; i++) {
        text_format(text, ",%s_%s", METRICS[i / FIGURE_COUNT], FIGURES[i % FIGURE_COUNT]);
    }
    text_add(text, "\n");
}

static void write_csv_value(const cJSON *value, text_buffer *text) {
    if (cJSON_IsNumber(value)) {
        text_add_number(text, value->valuedouble, "NaN");
    } else if (cJSON_IsString(value)) {
        csv_add_text(text, value->valuestring);
    } else {
        char *printed = iadp_json_print(value);
        csv_add_text(text, printed != NULL ? printed : "");
        free(printed);
    }
}

static void write_csv_group(const sweep_grid *parameters, const group *runs, text_buffer *text) {
    for (size_t i = 0; i < parameters->axis_count; i++) {
        write_csv_value(grid_value(&parameters->axes[i], runs->combination), text);
        text_add(text, ",");
    }
    text_format(text, "%zu,%zu,%zu", runs->runs, runs->finished, runs->faulted);
    for (size_t i = 0; i < METRIC_COUNT * FIGURE_COUNT; i++) {
        text_add(text, ",");
        text_add_number(text, spread_figure(&runs->metrics[i / FIGURE_COUNT], i % FIGURE_COUNT),
                        "NaN");
    }
    text_add(text, "\n");
}

/* Takes the seeds' axis out of the grid. One that is not there has a single value. */
static grid_axis take_seeds(sweep_grid *grid) {
    grid_axis seeds = {.count = 1, .stride = 1};
    size_t kept = 0;
    for (size_t i = 0; i < grid->axis_count; i++) {
        if (strcmp(grid->axes[i].path, "seed") == 0) {
            seeds = grid->axes[i];
        } else {
            grid->axes[kept++] = grid->axes[i];
        }
    }
    grid->axis_count = kept;
    return seeds;
}

static bool write_groups(sqlite3 *db, int64_t sweep, sweep_grid *grid, bool json, text_buffer *text,
                         failure *why) {
    grid_axis seeds = take_seeds(grid);
    sqlite3_stmt *rows = sql_prepare(db,
                                     "SELECT combination - combination / ?2 % ?3 * ?2, id, state = "
                                     "'finished', state = 'faulted', "
                                     "cost, control_energy, state_deviation FROM runs WHERE "
                                     "sweep_id = ?1 ORDER BY 1, combination",
                                     "iii", sweep, (int64_t)seeds.stride, (int64_t)seeds.count);
    int result = sqlite3_step(rows);
    (json ? write_json_head : write_csv_head)(grid, text);
    for (size_t i = 0; i < grid->total; i++) {
        if (grid_index(&seeds, i) != 0) {
            continue;
        }
        group runs = {.combination = i};
        for (; result == SQLITE_ROW && sqlite3_column_int64(rows, 0) == (int64_t)i;
             result = sqlite3_step(rows)) {
            add_run(&runs, rows);
        }
        (json ? write_json_group : write_csv_group)(grid, &runs, text);
        text->failed = text->failed || runs.ids.failed;
        text_free(&runs.ids);
    }
    text_add(text, json ? "]}" : "");
    bool ok = result == SQLITE_DONE || sql_fail(db, why);
    sqlite3_finalize(rows);
    return ok;
}

bool summary_write(sqlite3 *db, int64_t sweep, summary_format format, text_buffer *text,
                   failure *why) {
    cJSON *vary = sweep_query_vary(db, sweep, why);
    sweep_grid grid;
    bool ok = vary != NULL && grid_read(&grid, vary, why) &&
              write_groups(db, sweep, &grid, format == SUMMARY_JSON, text, why) &&
              (!text->failed || fail_out_of_memory(why));
    cJSON_Delete(vary);
    return ok;
}
