/* Numerical work on a model's equations. */
#ifndef IADP_SIM_DYNAMICS_H
#define IADP_SIM_DYNAMICS_H

#include "model.h"

/* Advances x by h seconds under a constant u, by the model's own method or else RK4. Returns false
 * if the result is not finite. */
bool sim_step(const sim_model *model, const sim_physics *physics, double h, const double *u,
              double *x);

/* The longest step, in s, that resolves the model's fastest mode. */
double sim_longest_step(const sim_model *model, const sim_physics *physics);

/* Gives A (n x n) and B (n x m). Returns false if they do not describe the model near rest, because
 * it has hidden states or the origin is no equilibrium. */
bool sim_linearise(const sim_model *model, const sim_physics *physics, double *A, double *B);

#endif
