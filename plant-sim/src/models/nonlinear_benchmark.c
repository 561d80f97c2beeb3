/* The nonlinear example of Vamvoudakis and Lewis (2010). For the cost |x|^2 + u^2, its optimal
 * value is x1^2 / 2 + x2^2 and its optimal input is -g x2. */
#include "model.h"

static void derivative(const sim_physics *physics, const double *x, const double *u, double *dx) {
    (void)physics;
    const double g = cos(2 * x[0]) + 2;
    dx[0] = -x[0] + x[1];
    dx[1] = -x[0] / 2 - x[1] * (1 - g * g) / 2 + g * u[0];
}

const sim_model sim_nonlinear_benchmark = {
    .name = "nonlinear-benchmark",
    .summary = "An unstable plant whose known optimal policy is nonlinear and beats LQR.",
    .n = 2,
    .m = 1,
    .states = {{"x1", "", .start = 1, .min = -10, .max = 10},
               {"x2", "", .start = -1, .min = -10, .max = 10}},
    .inputs = {{"u", "", -10, 10}},
    .period = 0.002,
    .duration = 10,
    .max_step = 0.005,
    .derivative = derivative,
};
