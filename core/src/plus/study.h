/* One pass from the evidence to a gain, in pieces small enough to spread over periods. */
#ifndef IADP_PLUS_STUDY_H
#define IADP_PLUS_STUDY_H

#include "caution.h"
#include "review.h"
#include "taps.h"

typedef enum {
    PLUS_STUDY_IDLE,
    PLUS_STUDY_RECALL,
    PLUS_STUDY_AGE,
    PLUS_STUDY_SUMMARISE,
    PLUS_STUDY_FIT,
    PLUS_STUDY_TAPS,
    PLUS_STUDY_DESIGN,
    PLUS_STUDY_REVIEW,
    PLUS_STUDY_CAUTION,
    PLUS_STUDY_DONE /* the owner takes the results, and sets it idle */
} plus_study_stage;

typedef struct {
    /* Set these before beginning, with the settings of the parts below. */
    bool seeks_taps;
    double other_delay; /* periods, beside that of the taps */

    plus_study_stage stage;
    size_t index;
    plus_evidence evidence;
    plus_fit fit;
    plus_taps taps;
    plus_design design;
    plus_review review;
    plus_caution caution;
} plus_study;

void iadp_plus_study_begin(plus_study *study, bool new_epoch);
size_t iadp_plus_study_advance(plus_study *study, const plus_shape *shape,
                               const iadp_config *config);

/* Comes before the first study after a change: finds whether the old model was stable by itself,
 * over 2^limit periods. It then goes idle. */
void iadp_plus_study_recall(plus_study *study, const iadp_config *config, int limit);

/* Once it is done: whether it has a gain, and a review of it. */
bool iadp_plus_study_succeeded(const plus_study *study);

#endif
