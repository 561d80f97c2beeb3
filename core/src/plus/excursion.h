/* Where the state has been during a round. */
#ifndef IADP_PLUS_EXCURSION_H
#define IADP_PLUS_EXCURSION_H

#include "iadp/objective.h"
#include "means.h"

/* It starts as all zeros. */
typedef struct {
    double rows;                                               /* in all */
    double stretch;                                            /* since the last break */
    double smooth[IADP_MAX_STATES], smoother[IADP_MAX_STATES]; /* the error, without its noise */

    plus_means means;               /* over most of the stretch */
    plus_mean kept[PLUS_MEANS - 2]; /* of earlier stretches, newest first */
    double kept_at;                 /* the rows in all when the last was kept */
    double recent[PLUS_SQUARE];     /* the mean of e e', lately */
    double first_cost;              /* e'Qe when the round began */
    double stake;                   /* the running cost, lately, under the gain `former` */
} plus_excursion;

/* `former` is m x n, and `settling` is in rows. */
void iadp_plus_excursion_add(plus_excursion *excursion, const plus_shape *shape,
                             const iadp_objective *objective, const double *former, double settling,
                             const double *entry);

/* The next entry does not follow from the last. */
void iadp_plus_excursion_break(plus_excursion *excursion, const plus_shape *shape);

/* The setpoint has moved by `shift` (n). */
void iadp_plus_excursion_shift(plus_excursion *excursion, const plus_shape *shape,
                               const double *shift);

/* Writes PLUS_MEANS means, newest first. */
void iadp_plus_excursion_means(const plus_excursion *excursion, const plus_shape *shape,
                               plus_mean *means);

#endif
