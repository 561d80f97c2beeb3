/* What has been learned, and the policy that it makes. */
#ifndef IADP_PLUS_LAW_H
#define IADP_PLUS_LAW_H

#include "iadp/controller.h"
#include "model.h"
#include "policy.h"

enum {
    /* Up to this many states, the critic has cubic and quartic terms, and g a state of its own. */
    PLUS_MAX_CURVED_STATES = 4,
    PLUS_MAX_HIGHER = 55,
    PLUS_MAX_FEATURES = 14,
    PLUS_CURVED_OBLONG = PLUS_MAX_CURVED_STATES * IADP_MAX_INPUTS
};

/* The monomials, which follow from the number of states alone. */
typedef struct {
    iadp_basis basis;        /* the critic's: of degree 2, then those of `higher` */
    iadp_monomials higher;   /* of degrees 3 and 4 */
    iadp_monomials drift;    /* of degrees 1 to 3, on which the drift depends */
    iadp_monomials features; /* of degrees 1 and 2, on which g depends */
} plus_terms;

/* The policy's nonlinear part. It leaves the gain at the setpoint as it is. */
typedef struct {
    bool used;
    double reach[PLUS_MAX_CURVED_STATES], reach_below[PLUS_MAX_CURVED_STATES]; /* of experience */
    double weights[PLUS_MAX_HIGHER];
    double g_bar[PLUS_CURVED_OBLONG];
    double g_slopes[PLUS_MAX_FEATURES * PLUS_CURVED_OBLONG];
} plus_curvature;

typedef struct {
    plus_model model;
    double hidden_delay, shown_delay; /* s: after, and before, a command shows in the samples */
    double settling;                  /* s */
    double spread[IADP_MAX_STATES];   /* how much each state moved, as a variance */

    double K[PLUS_OBLONG]; /* m x n */
    double P[PLUS_SQUARE]; /* n x n */
    double trim[IADP_MAX_INPUTS];
    plus_curvature curvature;
    double remainder[PLUS_CURVED_OBLONG]; /* m x n, K less what the curvature's g_bar and P give */
} plus_law;

void iadp_plus_terms_init(plus_terms *terms, size_t n);

/* z (n): the error `e`, held within the box in which the curvature was learned. */
void iadp_plus_within_reach(const plus_curvature *curvature, size_t n, const double *e, double *z);

/* Call after K, P or the curvature has changed. */
void iadp_plus_law_refresh(plus_law *law, const iadp_config *config);

/* Fills in a policy whose plant and setpoint are set. It points into its arguments. */
void iadp_plus_law_policy(const plus_law *law, const plus_terms *terms, const iadp_config *config,
                          iadp_policy *policy);

/* The critic's weights, one for each term of the basis. */
void iadp_plus_law_weights(const plus_law *law, const plus_terms *terms, size_t n, double *weights);

/* dV/dt plus the running cost, where the error `e` moves at `rate` under the input `u`. */
double iadp_plus_law_residual(const plus_law *law, const plus_terms *terms,
                              const iadp_config *config, const double *e, const double *rate,
                              const double *u);

#endif
