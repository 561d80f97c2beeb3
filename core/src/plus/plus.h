/* iadp-plus as a whole. docs/iadp-plus.md explains the method.
 *
 *   sample -> rows -> increments -> evidence -> study (fit, taps, design, review, caution) -> law
 *               |          `-> watch, which starts a new round when the plant changes
 *               |-> load -> trim
 *               `-> experience -> refinement -> the law's curvature
 *
 * A round of learning probes and studies until little doubt is left. After it, only the watch and
 * the trim go on, so there is nothing that could drift at rest. */
#ifndef IADP_PLUS_PLUS_H
#define IADP_PLUS_PLUS_H

#include "controller_ops.h"
#include "doubt.h"
#include "excursion.h"
#include "guard.h"
#include "increments.h"
#include "lateness.h"
#include "load.h"
#include "probe.h"
#include "purity.h"
#include "refinement.h"
#include "rows.h"
#include "study.h"
#include "watch.h"

/* After this many rows, a plant that shows no response is reported, and no longer pushed harder. */
enum {
    PLUS_PATIENCE = 500
};

/* Times are in rows since the round began. */
typedef struct {
    bool open;
    bool again; /* the plant changed */
    bool refinement_due;
    bool urgent; /* the plant needs a trim before the model is trusted */
    double age, opened, next_study, next_epoch;
    double former_settling; /* s, of the policy from before the round; 0 if there was none */
    double noisiness;       /* from 0 to 1: how far noise is what limits learning */
    double epoch_gains[2][PLUS_OBLONG]; /* the optimum when the last two epochs began */
    plus_doubt doubt;
    plus_excursion excursion;
} plus_round;

typedef struct {
    iadp_controller base;
    plus_shape shape;
    double stride;                 /* periods in a row */
    double range[IADP_MAX_INPUTS]; /* each input's scale */
    size_t slice;                  /* of work, in a period */
    plus_terms terms;
    plus_law law;

    bool too_late; /* no gain copes with the delay */

    bool from_log;
    bool overflowed;
    double command[IADP_MAX_INPUTS];
    /* The last commands of the guard or in the log, newest first, without the probe. */
    double foreign[3][IADP_MAX_INPUTS];
    /* While learning, the policy's commands pass a low-pass filter of this many periods. */
    double smoothing, smoothed[IADP_MAX_INPUTS];
    double residual; /* of the Bellman equation */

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
    plus_refinement refinement;
    plus_purity purity;
} plus_controller;

/* settings.c */
extern const iadp_param iadp_plus_params[];

/* command.c: whether the policy may be given the plant; and the command for a sample. */
bool iadp_plus_is_ready(const plus_controller *self);
void iadp_plus_policy(const iadp_controller *controller, iadp_policy *policy);
void iadp_plus_act(iadp_controller *controller, const iadp_sample *sample, double *u);

/* intake.c: passes a sample to all that learn from it; and keeps the trim in step with the load. */
size_t iadp_plus_take(plus_controller *self, const iadp_sample *sample);
void iadp_plus_retrim(plus_controller *self);
void iadp_plus_setpoint_changed(iadp_controller *controller, const double *previous);

/* round.c: begins a round from the present law; reopens the last; and does the work that is due. */
void iadp_plus_round_begin(plus_controller *self, bool again);
void iadp_plus_round_reopen(plus_controller *self);
void iadp_plus_round_work(plus_controller *self, size_t budget);

/* briefing.c: tells a study what it needs of the round; and takes its results into the law. */
void iadp_plus_brief(plus_controller *self);
void iadp_plus_adopt(plus_controller *self);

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
