/* The learning table: each line is a figure that one seed gives, and the target for it. */
#ifndef IADP_TESTS_PLUS_TABLE_H
#define IADP_TESTS_PLUS_TABLE_H

#include "random_plant.h"

typedef struct {
    double value; /* infinite for a run that failed */
    int falls;
} outcome;

typedef struct table_line {
    const char *name; /* NULL ends a table */
    outcome (*measure)(const struct table_line *line, uint64_t seed);
    rig_spec spec;       /* without a model, the plant is drawn from `family` */
    plant_family family; /* its duration is the line's */
    bool other_units;    /* each state and input is rescaled by a random 0.001 to 1000 */
    double duration;     /* s */
    double target;       /* the most that the value may be */
    int seeds, needed;   /* 20 and all of them, unless set */
} table_line;

/* What iadp-plus promises, and other plants and imperfections that it should cope with. */
extern const table_line TARGETS[], FURTHER[];

/* The frozen policy's cost over LQR's; the same cost itself; and the cost of one learning run. */
outcome measure_ratio(const table_line *line, uint64_t seed);
outcome measure_frozen_cost(const table_line *line, uint64_t seed);
outcome measure_learning_cost(const table_line *line, uint64_t seed);

/* The greatest relative error of any entry of the f16's value matrix. */
outcome measure_f16_value(const table_line *line, uint64_t seed);

/* The greatest error of the first state over the last tenth of a single attempt; and of any state
 * with a setpoint, as a share of its step. */
outcome measure_final_error(const table_line *line, uint64_t seed);
outcome measure_setpoint_error(const table_line *line, uint64_t seed);

/* The frozen policy's cost after the duration over that after 20 s. It fails if, in between, the
 * phase leaves "converged" or an input exceeds a tenth of its range. */
outcome measure_rest(const table_line *line, uint64_t seed);

#endif
