/* The cost that every controller is judged by, and that the learners minimise. */
#ifndef IADP_OBJECTIVE_H
#define IADP_OBJECTIVE_H

#include "iadp/plant.h"

/* The running cost is e'Qe + sum over j of R[j] W(u[j]), with e = x - setpoint. */
typedef struct {
    double Q[IADP_MAX_STATES * IADP_MAX_STATES]; /* n x n */
    double R[IADP_MAX_INPUTS];                   /* m; the paper has 1 */
    double beta[IADP_MAX_INPUTS];                /* m, the saturation bound */
    double setpoint[IADP_MAX_STATES];            /* n */
} iadp_objective;

/* Integrals over one attempt. Start from all zeros. */
typedef struct {
    double control_energy;  /* of |u|^2 */
    double state_deviation; /* of |e|^2 */
    double cost;            /* of the running cost */
    size_t steps;           /* intervals between the samples so far */
    bool started;
    double last_t, last_deviation, last_state_cost;
} iadp_metrics;

/* The paper's W(u) = 2 beta u atanh(u / beta) + beta^2 ln(1 - u^2 / beta^2) for one input. It is
 * 2 beta^2 ln 2 at the bound, and grows with u^2 beyond it. */
double iadp_input_penalty(double u, double beta);

/* The sum over the m inputs of R[j] W(u[j]). */
double iadp_input_cost(const iadp_objective *objective, size_t m, const double *u);

/* Adds the interval that ends at `t`, over which `u` was in force and at whose end the state is
 * `x`. */
void iadp_metrics_add(iadp_metrics *metrics, const iadp_objective *objective,
                      const iadp_plant *plant, double t, const double *x, const double *u);

#endif
