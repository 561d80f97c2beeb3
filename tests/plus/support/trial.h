/* Learn, freeze, and compare with the LQR that knows the true model. */
#ifndef IADP_TESTS_PLUS_TRIAL_H
#define IADP_TESTS_PLUS_TRIAL_H

#include "rig.h"

enum {
    TRIAL_ATTEMPTS = 3
};

typedef struct {
    double ratio; /* the frozen policy's cost over LQR's; infinite if it or the learning fails */
    double cost;  /* the frozen policy's */
    int falls;
} trial;

/* LQR and the frozen policy face the same imperfections, with a seed that learning has not seen. */
trial trial_run(rig_spec spec, double duration);

/* The cost of that LQR, and of what `learner` knows now. */
double trial_lqr_cost(rig_spec spec, double duration);
double trial_frozen_cost(const rig *learner, rig_spec spec, double duration);

#endif
