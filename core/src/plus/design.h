/* From a model to the critic's quadratic part and a gain. It solves the Riccati equation; where
 * delay matters, it then tries gentler and anticipating gains, and keeps the cheapest. */
#ifndef IADP_PLUS_DESIGN_H
#define IADP_PLUS_DESIGN_H

#include "loop.h"

typedef struct {
    /* Set these before beginning. */
    double delay;                   /* periods from a command to its effect */
    double spread[IADP_MAX_STATES]; /* variances of the starts on which gains are compared */
    double discount;                /* per period */
    bool hasty;                     /* few gains are tried against the delay */
    int limit;                      /* the horizon is 2^limit periods */

    int stage;
    plus_loop loop;
    plus_doubling doubling;
    bool anticipates, improved;
    double trial_restraint, bandwidth, best_cost;
    double trial_optimum[PLUS_OBLONG], trial_K[PLUS_OBLONG], trial_P[PLUS_SQUARE];

    /* Results. */
    bool done, found;
    bool delay_matters;
    bool unbounded;              /* the model has an unstable mode that the inputs cannot reach */
    bool too_late;               /* with this delay, no gain that was tried is stable */
    double restraint;            /* what R was multiplied by */
    double optimum[PLUS_OBLONG]; /* m x n, the best gain for that R if there were no delay */
    double K[PLUS_OBLONG];       /* m x n */
    double P[PLUS_SQUARE];       /* n x n */
} plus_design;

size_t iadp_plus_design_begin(plus_design *design, const iadp_config *config,
                              const plus_model *model);
size_t iadp_plus_design_advance(plus_design *design);

/* The mean of x'Hx over those starts, where H has rows of `stride` entries. */
double iadp_plus_design_mean_cost(const plus_design *design, const double *H, size_t stride);

#endif
