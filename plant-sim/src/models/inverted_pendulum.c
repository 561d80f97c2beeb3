/* A uniform rod on a driven pivot, upright at zero. */
#include "model.h"

enum {
    MASS,
    LENGTH,
    GRAVITY
};

static void derivative(const sim_physics *physics, const double *x, const double *u, double *dx) {
    const double *p = physics->values;
    dx[0] = x[1];
    dx[1] = 1.5 * p[GRAVITY] / p[LENGTH] * sin(x[0]) + 3 / (p[MASS] * p[LENGTH] * p[LENGTH]) * u[0];
}

static const iadp_param params[] = {
    SIM_PARAMETER(MASS, "mass", "kg", 1, IADP_RANGE_POSITIVE, "The rod's mass."),
    SIM_PARAMETER(LENGTH, "length", "m", 1, IADP_RANGE_POSITIVE, "The rod's whole length."),
    SIM_PARAMETER(GRAVITY, "gravity", "m/s^2", 10, IADP_RANGE_ANY, "Acceleration of free fall."),
    {0}};

const sim_model sim_inverted_pendulum = {
    .name = "inverted-pendulum",
    .summary = "A rod balanced upright by a torque at its pivot.",
    .n = 2,
    .m = 1,
    .states = {{"angle", "rad", SIM_ANGLE, .start = 0.1, .min = -0.8, .max = 0.8},
               {"rate", "rad/s", SIM_VELOCITY, .of = 0}},
    .inputs = {{"torque", "N m", -2, 2}},
    .period = 0.002,
    .duration = 10,
    .max_step = 0.01,
    .params = params,
    .derivative = derivative,
};
