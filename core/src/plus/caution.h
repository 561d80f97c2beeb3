/* The gain to act on while the model is in doubt. A young model may show an instability that is not
 * there, or need a huge gain to reach one that is. So the future is discounted: as far as the round
 * is short, and further until the gain asks no more than the inputs could give. */
#ifndef IADP_PLUS_CAUTION_H
#define IADP_PLUS_CAUTION_H

#include "design.h"

typedef struct {
    /* Set these before beginning. */
    double doubt, input_doubt;
    double age;                 /* of the round, in periods */
    double maturity;            /* the same in settling times */
    bool may_rest;              /* the plant has changed, but used to be stable without feedback */
    bool has_former;            /* a policy was in force before the round */
    double former[PLUS_OBLONG]; /* its gain */
    double recent[PLUS_SQUARE]; /* the mean of e e', lately */

    double growth; /* of the discount, for the next trial */
    bool with_delay;
    bool done;
    plus_design design; /* the result */
} plus_caution;

/* `bold` is the design that takes the model at its word. */
size_t iadp_plus_caution_begin(plus_caution *caution, const iadp_config *config,
                               const plus_model *model, const plus_design *bold);
size_t iadp_plus_caution_advance(plus_caution *caution, const iadp_config *config,
                                 const plus_model *model, const plus_design *bold);

#endif
