/* The probe: for each input a sum of tones, each a seeded random sign that is held for its own
 * time. The holds grow until they suit the loop. The sizes follow what is still to be learned,
 * within what the model says is safe. */
#ifndef IADP_PLUS_PROBE_H
#define IADP_PLUS_PROBE_H

#include "review.h"

typedef struct {
    uint64_t random;
    double level, wanted;                     /* as shares of the full size */
    int hold[PLUS_TONES];                     /* for 2^hold periods, on average */
    double safe[PLUS_TONES][IADP_MAX_INPUTS]; /* the largest size that the model allows */
    double sign[PLUS_TONES][IADP_MAX_INPUTS];
    double remaining[PLUS_TONES][IADP_MAX_INPUTS]; /* periods */
} plus_probe;

/* Half the span over which the policy may move input j. */
double iadp_plus_input_range(const iadp_config *config, size_t j);

/* Starts small, since the plant may be sensitive. */
void iadp_plus_probe_begin(plus_probe *probe);

/* The holds (PLUS_TONES) of which the longest is about `longest` periods. */
void iadp_plus_probe_holds(double longest, int *hold);

/* Takes the review's holds, and the sizes that keep the states well within their limits. */
void iadp_plus_probe_plan(plus_probe *probe, const iadp_config *config, const double *setpoint,
                          const plus_review *review);

/* Writes the next period's probe (m). A row lasts `stride` periods. */
void iadp_plus_probe_next(plus_probe *probe, const iadp_config *config, double stride, double *u);

#endif
