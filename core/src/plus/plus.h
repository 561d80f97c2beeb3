/* iadp-plus as a whole. docs/iadp-plus.md explains the method.
 *
 *   sample -> rows -> increments -> evidence -> study (fit, taps, design, review) -> law
 *               |          `-> watch, which starts a new round when the plant changes
 *               |-> load -> trim
 *               `-> experience -> refinement -> the law's curvature
 *
 * A round of learning probes and studies until little doubt is left. After it, only the watch and
 * the trim go on, so there is nothing that could drift at rest. */
#ifndef IADP_PLUS_PLUS_H
#define IADP_PLUS_PLUS_H

#include "controller_ops.h"
#include "experience.h"
#include "guard.h"
#include "increments.h"
#include "lateness.h"
#include "law.h"
#include "load.h"
#include "probe.h"
#include "rows.h"
#include "study.h"
#include "watch.h"

enum {
    PLUS_DOUBTS = 5
};

/* Times are in rows since the round began. */
typedef struct {
    bool open;
    bool again;   /* the plant changed */
    bool trusted; /* the model has been good enough to watch, and to be handed the plant */
    double age, next_study, next_epoch;
    size_t studies;
    double doubts[PLUS_DOUBTS], doubt;  /* of the last studies, and their mean */
    double epoch_gains[2][PLUS_OBLONG]; /* the optimum when the last two epochs began */
} plus_round;

typedef struct {
    iadp_controller base;
    plus_shape shape;
    double stride;                 /* periods in a row */
    double range[IADP_MAX_INPUTS]; /* each input's scale */
    size_t slice;                  /* of work, in a period */
    plus_terms terms;
    plus_law law;

    bool from_log;
    bool overflowed;
    double command[IADP_MAX_INPUTS];
    double feedback[3][IADP_MAX_INPUTS]; /* the last commands without the probe, newest first */
    double residual;
    double richness, sigma_min;
    size_t rank;
    bool too_late;

    plus_round round;
    plus_guard guard;
    plus_probe probe;
    plus_lateness lateness;
    plus_rows rows;
    plus_load load;
    plus_watch watch;
    plus_increments increments;
    plus_experience experience;
    plus_study study;
} plus_controller;

/* intake.c: passes a sample to all that learn from it. */
size_t iadp_plus_take(plus_controller *self, const iadp_sample *sample);
void iadp_plus_break(plus_controller *self);
void iadp_plus_retrim(plus_controller *self);

/* round.c: begins a round from the present law; reopens the last; and does the work that is due. */
void iadp_plus_round_begin(plus_controller *self, bool again);
void iadp_plus_round_reopen(plus_controller *self);
void iadp_plus_round_work(plus_controller *self, size_t budget);
void iadp_plus_round_study_now(plus_controller *self);

/* logs.c */
bool iadp_plus_observe(iadp_controller *controller, const iadp_sample *sample);
bool iadp_plus_conclude(iadp_controller *controller, iadp_error *error);

/* report.c */
void iadp_plus_report(const iadp_controller *controller, iadp_report *report);
void iadp_plus_estimates(const iadp_controller *controller, iadp_estimates *estimates);
const iadp_basis *iadp_plus_basis(const iadp_controller *controller);
void iadp_plus_weights(const iadp_controller *controller, double *weights);
iadp_experience_shape iadp_plus_experience_shape(const iadp_controller *controller);
void iadp_plus_experience_name(const iadp_controller *controller, size_t column, char *name,
                               size_t capacity);
size_t iadp_plus_experience(const iadp_controller *controller, double *entries);

/* stored.c */
bool iadp_plus_inherit(iadp_config *config, iadp_knowledge own, iadp_error *error);
size_t iadp_plus_knowledge_count(const iadp_controller *controller);
void iadp_plus_save(const iadp_controller *controller, double *own);
void iadp_plus_restore(plus_controller *self, iadp_knowledge own);

#endif
