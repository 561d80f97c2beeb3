/* Where the state has been during a round. */
#ifndef IADP_PLUS_EXCURSION_H
#define IADP_PLUS_EXCURSION_H

#include "iadp/objective.h"
#include "means.h"

/* It starts as all zeros. */
typedef struct {
    double rows;    /* in all */
    double stretch; /* since the last break; the owner zeroes it */
    double smooth[IADP_MAX_STATES], smoother[IADP_MAX_STATES]; /* the error, without its noise */

    plus_means means;           /* over most of the round */
    double recent[PLUS_SQUARE]; /* the mean of e e', lately */
    double first_cost;          /* e'Qe when the round began */
    double stake;               /* the running cost, lately, under the gain `former` */
} plus_excursion;

/* `former` is m x n, and `settling` is in rows. */
void iadp_plus_excursion_add(plus_excursion *excursion, const plus_shape *shape,
                             const iadp_objective *objective, const double *former, double settling,
                             const double *entry);

#endif
