/* The F-16's short-period pitch dynamics, as in Vamvoudakis and Lewis (2010). */
#include "model.h"

static void derivative(const sim_physics *physics, const double *x, const double *u, double *dx) {
    static const double A[] = {-1.01887, 0.90506, -0.00215, 0.82225, -1.07741, -0.17555, 0, 0, -1};
    static const double B[] = {0, 0, 1};
    sim_linear_derivative(physics->n, physics->m, A, B, x, u, dx);
}

const sim_model sim_f16 = {
    .name = "f16",
    .summary = "An aircraft's linear pitch dynamics, whose optimal value matrix is known.",
    .n = 3,
    .m = 1,
    .states = {{"angle_of_attack", "rad", .start = 1, .min = -10, .max = 10},
               {"pitch_rate", "rad/s", .start = -1, .min = -10, .max = 10},
               {"elevator", "deg", .start = 1, .min = -25, .max = 25}},
    .inputs = {{"elevator_command", "deg", -10, 10}},
    .period = 0.005,
    .duration = 20,
    .max_step = 0.02,
    .derivative = derivative,
};
