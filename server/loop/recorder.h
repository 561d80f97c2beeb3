/* Keeps a run's record: its rows, metrics, timing, events and history of learning. It runs on the
 * loop's thread, after each command has gone. */
#ifndef SERVER_LOOP_RECORDER_H
#define SERVER_LOOP_RECORDER_H

#include "loop/sample_row.h"
#include "loop/snapshots.h"

typedef struct {
    const run_plan *plan;
    const iadp_controller *controller;
    outbox box;
    row_layout layout;
    bool stores_dx, warned_of_dx;
    snapshots history;
    loop_timing timing;
    iadp_objective objective; /* with the present setpoint */
    run_status status;
    double attempt_began_at;          /* in the run's time */
    double status_due, knowledge_due; /* on the wall clock */
    int64_t samples_published;
} recorder;

void recorder_begin(recorder *record, const run_plan *plan, const iadp_controller *controller,
                    run_channel *channel, const run_controls *controls);

/* Starts the metrics afresh for the next attempt, whose own time 0 is the run's time `t`. */
void recorder_begin_attempt(recorder *record, double t);

/* Notes the weights that made this period's command, before they learn from it. */
void recorder_before_learning(recorder *record, double t);

/* Completes `step`, whose reading, command and times are filled, and stores it. */
void recorder_add_step(recorder *record, loop_step *step);

/* Notes changes that hold from the sample at `t` on. */
void recorder_note_changes(recorder *record, const run_changes *changes, double t);

/* Notes something that happened at the last sample. `kind` is static text. */
void recorder_note(recorder *record, const char *kind, const char *message);

/* Brings the stored status up to date, if it is behind and was not written just now. */
void recorder_publish_if_due(recorder *record, double now);

/* Stores the final weights and status, and ends the channel. `learned_last` says that the
 * controller has learned from the last sample. */
void recorder_end(recorder *record, const run_ending *ending, bool learned_last);

#endif
