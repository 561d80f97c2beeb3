/* How far a round's model can be believed, judged over its studies. Doubt is the share of the cost
 * that a better model might still save, from 0 to 1. */
#ifndef IADP_PLUS_DOUBT_H
#define IADP_PLUS_DOUBT_H

#include <stdbool.h>
#include <stddef.h>

enum {
    PLUS_DOUBTS = 5
};

/* It starts as all zeros, and is then raised. */
typedef struct {
    size_t studies;
    double last[PLUS_DOUBTS];

    double mean;    /* of the last studies */
    double least;   /* the lowest mean since the model stood the test of time, or 1 */
    double input;   /* the relative error of B, squared */
    bool responded; /* the input's effect has been clear */
    bool trusted;   /* the model has been good enough to watch, and to be handed the plant */
} plus_doubt;

/* Something went wrong, so the model must prove itself again. */
void iadp_plus_doubt_raise(plus_doubt *doubt);

/* Takes one study's figures. `maturity` is the settling times since the doubt was raised. */
void iadp_plus_doubt_add(plus_doubt *doubt, double of_cost, double of_input, double maturity);

/* Whether the last study's model is worth more than the one in use. */
bool iadp_plus_doubt_favours_last(const plus_doubt *doubt);

/* Whether learning may end. */
bool iadp_plus_doubt_settled(const plus_doubt *doubt, double maturity);

/* From 0, where the data say nothing, to 1, where they fix the policy. */
double iadp_plus_doubt_richness(const plus_doubt *doubt);

#endif
