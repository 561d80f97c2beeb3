/* The combinations that a sweep's `vary` stands for. The last list turns fastest. */
#ifndef SERVER_SWEEPS_GRID_H
#define SERVER_SWEEPS_GRID_H

#include "common/failure.h"
#include "common/text.h"

enum {
    GRID_MAX_AXES = 16,
    GRID_MAX_RUNS = 10000
};

typedef struct {
    const char *path; /* such as "controller.k_c" */
    const cJSON *values;
    size_t count;
    size_t stride; /* combinations from one value to the next */
} grid_axis;

typedef struct {
    size_t axis_count, total;
    grid_axis axes[GRID_MAX_AXES];
} sweep_grid;

/* The grid points into `vary`. */
bool grid_read(sweep_grid *grid, const cJSON *vary, failure *why);

size_t grid_index(const grid_axis *axis, size_t combination);
const cJSON *grid_value(const grid_axis *axis, size_t combination);

/* Adds text such as "seed=2, controller.k_c=5", with long values cut short. */
void grid_label(const sweep_grid *grid, size_t combination, text_buffer *text);

/* A copy of `run` with the combination's values in it. The caller deletes it. */
cJSON *grid_request(const sweep_grid *grid, const cJSON *run, size_t combination, failure *why);

/* How much of `text` fits into `limit` bytes without cutting a character in two. */
size_t grid_fitting_length(const char *text, size_t limit);

#endif
