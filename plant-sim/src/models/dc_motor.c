/* A voltage-driven motor with the figures of Quanser's Qube-Servo 3 and its inertia disc. */
#include "model.h"

enum {
    SPEED_GAIN,
    TIME_CONSTANT
};

static void derivative(const sim_physics *physics, const double *x, const double *u, double *dx) {
    dx[0] = x[1];
    dx[1] = (physics->values[SPEED_GAIN] * u[0] - x[1]) / physics->values[TIME_CONSTANT];
}

static const iadp_param params[] = {
    SIM_PARAMETER(SPEED_GAIN, "speed_gain", "rad/s per V", 23.8, IADP_RANGE_ANY,
                  "The steady speed for each volt."),
    SIM_PARAMETER(TIME_CONSTANT, "time_constant", "s", 0.078, IADP_RANGE_POSITIVE,
                  "How slowly the speed follows the voltage; it grows with the inertia."),
    {0}};

const sim_model sim_dc_motor = {
    .name = "dc-motor",
    .summary = "A DC motor that positions a disc, sized like a Qube-Servo 3.",
    .n = 2,
    .m = 1,
    .states = {{"angle", "rad", SIM_ANGLE, .start = 1, .min = -100, .max = 100},
               {"speed", "rad/s", SIM_VELOCITY, .of = 0, .min = -300, .max = 300}},
    .inputs = {{"voltage", "V", -10, 10}},
    .period = 0.002,
    .duration = 10,
    .max_step = 0.01,
    .params = params,
    .derivative = derivative,
};
