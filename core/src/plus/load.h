/* Estimates the model's constant term, which the increments cannot see, from a running mean of the
 * rows. With the trim, this is the controller's integral action; it cannot wind up, since it uses
 * the input that was really applied. */
#ifndef IADP_PLUS_LOAD_H
#define IADP_PLUS_LOAD_H

#include "means.h"

typedef struct {
    double age;                     /* rows */
    double pending;                 /* windows of the mean since the last estimate */
    double anchor[IADP_MAX_INPUTS]; /* the input that is presumed to hold the setpoint */
    plus_means means;
    double usual[IADP_MAX_STATES], wander[IADP_MAX_STATES]; /* the estimates' mean and variance */
} plus_load;

void iadp_plus_load_begin(plus_load *load, const plus_shape *shape, const double *anchor);

/* `settling` is the loop's settling time in rows. Returns whether a new estimate is due. */
bool iadp_plus_load_add(plus_load *load, const plus_shape *shape, const double *entry,
                        double settling);

/* What else can pass for a load while the model is being learned. */
typedef struct {
    const double *variance; /* n, that the model's own errors add; or NULL */
    const double *recent;   /* n x n, the mean of e e' lately */
} plus_wariness;

/* Sets the model's load: what the anchor implies, moved towards what the mean says as far as that
 * is clear, or all the way if it is `urgent`. `wariness` may be NULL. */
void iadp_plus_load_estimate(plus_load *load, const plus_shape *shape, double settling,
                             const plus_wariness *wariness, bool urgent, plus_model *model);

/* Whether the state has all but come to rest away from the setpoint. `recent` is the mean of e e',
 * and `settling` is in seconds. */
bool iadp_plus_load_is_stalled(const plus_load *load, const plus_shape *shape, const double *Q,
                               const double *recent, double settling);

/* The setpoint has moved by `shift` (n). The model says at once what that does to its load. */
void iadp_plus_load_shift(plus_load *load, const plus_shape *shape, const double *shift,
                          plus_model *model);

#endif
