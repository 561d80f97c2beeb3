/* The critic's cubic and quartic terms, by policy iteration on the paper's Bellman equation around
 * the replayed states. The result is used only if, simulated on the fitted plant, it costs clearly
 * less than the linear policy from those states, and not much more from any. */
#ifndef IADP_PLUS_REFINEMENT_H
#define IADP_PLUS_REFINEMENT_H

#include "bends.h"

typedef enum {
    PLUS_REFINEMENT_IDLE,
    PLUS_REFINEMENT_BEND,
    PLUS_REFINEMENT_GATHER,
    PLUS_REFINEMENT_SOLVE,
    PLUS_REFINEMENT_SIMULATE,
    PLUS_REFINEMENT_DONE /* the owner takes the curvature, and sets it idle */
} plus_refinement_stage;

typedef struct {
    const iadp_config *config;
    const plus_shape *shape;
    const plus_terms *terms;
    uint64_t random;

    plus_refinement_stage stage;
    size_t index, iteration;
    plus_bends bends; /* its law has the curvature, whose `used` is the verdict */

    double step; /* s, of the simulation */
    size_t steps, taken;
    double e[2][IADP_MAX_STATES], cost[2]; /* under the linear policy, and the refined */
    double mean_ratio;                     /* of the second cost to the first */
} plus_refinement;

/* Set the first four members once; then begin whenever it is idle, and advance until it is done. */
size_t iadp_plus_refinement_begin(plus_refinement *refinement, const plus_law *law,
                                  const plus_experience *experience);
size_t iadp_plus_refinement_advance(plus_refinement *refinement);

#endif
