/* One period as it is stored: a row of doubles, whose columns are settled by the first sample. */
#ifndef SERVER_LOOP_SAMPLE_ROW_H
#define SERVER_LOOP_SAMPLE_ROW_H

#include "loop/plan.h"
#include "loop/timing.h"

typedef struct {
    iadp_reading reading; /* its time is the run's, which goes on across attempts */
    double command[IADP_MAX_INPUTS];
    double cost, energy, residual, attempt;
    step_times times;
} loop_step;

enum {
    ROW_MAX_GROUPS = 16
};

typedef struct {
    size_t width;
    size_t group_count;
    struct {
        const struct column_group *group;
        size_t count;
    } groups[ROW_MAX_GROUPS];
} row_layout;

/* Keeps the columns that this run and its first sample have something for. */
void row_layout_choose(row_layout *layout, const run_plan *plan, const iadp_reading *first);

/* [{"name", "role", "index", "unit"}, ...], with names that are all different. */
cJSON *row_layout_describe(const row_layout *layout, const iadp_description *description);

void row_layout_write(const row_layout *layout, const loop_step *step, double *row);

#endif
