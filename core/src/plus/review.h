/* What a design implies: how much may still be gained by learning, how fast the loop settles, and
 * how far a probe will move it. */
#ifndef IADP_PLUS_REVIEW_H
#define IADP_PLUS_REVIEW_H

#include "design.h"

enum {
    PLUS_TONES = 3 /* the probe is a sum of signals, each held for its own time */
};

typedef struct {
    /* Set these before beginning. */
    double earlier[PLUS_OBLONG];   /* the design's `optimum` some time ago */
    double range[IADP_MAX_INPUTS]; /* each input's scale */
    int hold[PLUS_TONES];          /* each tone is held for 2^hold periods */
    int reach;                     /* its effect is followed for 2^reach periods */

    int stage;
    plus_loop rival;
    plus_doubling doubling;
    double step[PLUS_OBLONG];              /* n x m, the response to a step of each input */
    double pulse[PLUS_TONES][PLUS_OBLONG]; /* the same at the end of each tone's hold */
    double motion, timed_motion;

    /* Results. */
    bool done;
    double doubt; /* the share of the cost that a better model might save */

    double settling; /* periods */
    /* The variance of each state, then of each input's feedback, under a unit tone on each input.
     */
    double response[PLUS_TONES][IADP_MAX_INPUTS][PLUS_MAX_REGRESSORS];
} plus_review;

/* `rival` is another model that the data allow. */
size_t iadp_plus_review_begin(plus_review *review, const iadp_config *config,
                              const plus_design *design, const plus_model *rival);
size_t iadp_plus_review_advance(plus_review *review, const plus_design *design);

#endif
