/* The probe: for each input a sum of tones, each a seeded random sign that is held for its own
 * time. The holds grow until they suit the loop. The sizes follow what is still to be learned,
 * within what the model says is safe. */
#ifndef IADP_PLUS_PROBE_H
#define IADP_PLUS_PROBE_H

#include "review.h"

typedef struct {
    uint64_t random;
    double level, wanted;                     /* 1 is the size that the setting gives */
    int hold[PLUS_TONES];                     /* for 2^hold periods, on average */
    double safe[PLUS_TONES][IADP_MAX_INPUTS]; /* the largest size that the model allows */
    double stir;                              /* the running cost of the states at level 1 */
    double sign[PLUS_TONES][IADP_MAX_INPUTS];
    double remaining[PLUS_TONES][IADP_MAX_INPUTS]; /* periods */
} plus_probe;

typedef struct {
    double doubt;
    double noisiness;   /* from 0 to 1: how far noise, and not curvature, is what limits learning */
    double input_doubt; /* the relative error of B, squared; 0 forbids a level above 1 */
    double first_cost;  /* the running cost of the states when the round began */
    double stake;       /* the running cost that a policy from before the round has; or infinite */
} plus_need;

/* Starts small, since the plant may be sensitive. */
void iadp_plus_probe_begin(plus_probe *probe);

/* The holds (PLUS_TONES) of which the longest is about `longest` periods. */
void iadp_plus_probe_holds(double longest, int *hold);

/* Takes the review's holds, and the sizes that keep the states well within their limits. */
void iadp_plus_probe_plan(plus_probe *probe, const iadp_config *config, const double *setpoint,
                          const plus_review *review);

/* Chooses the level. */
void iadp_plus_probe_meet(plus_probe *probe, const iadp_config *config, const plus_need *need);

/* Writes the next period's probe (m). A row lasts `stride` periods. */
void iadp_plus_probe_next(plus_probe *probe, const iadp_config *config, double stride, double *u);

#endif
