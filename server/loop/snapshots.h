/* The history of what a controller learns: weights, progress and the experience buffer. Snapshots
 * fall on step counts, never on wall time, so equal runs have equal histories. */
#ifndef SERVER_LOOP_SNAPSHOTS_H
#define SERVER_LOOP_SNAPSHOTS_H

#include "loop/outbox.h"
#include "loop/plan.h"

typedef struct {
    const iadp_controller *controller;
    size_t terms; /* 0 if there is nothing to record */
    iadp_experience_shape shape;
    int64_t stride, experience_stride;
    int64_t next, next_experience; /* steps */
} snapshots;

/* The size in bytes of the largest record that these functions make. */
size_t snapshots_largest_record(const iadp_controller *controller);

void snapshots_begin(snapshots *history, outbox *box, const run_plan *plan,
                     const iadp_controller *controller);

void snapshots_take_if_due(snapshots *history, outbox *box, int64_t step, double t);
void snapshots_take_last(snapshots *history, outbox *box, double t);

/* Saves what a later run or an export needs. */
void snapshots_save_knowledge(const snapshots *history, outbox *box);

#endif
