/* The cart and pole of Barto, Sutton and Anderson (1983), without friction. The pole is a uniform
 * rod, and a positive angle leans it towards positive positions. */
#include "model.h"

enum {
    CART_MASS,
    POLE_MASS,
    HALF_LENGTH,
    GRAVITY
};

static void derivative(const sim_physics *physics, const double *x, const double *u, double *dx) {
    const double *p = physics->values;
    const double moment = p[POLE_MASS] * p[HALF_LENGTH];
    const double sine = sin(x[1]);
    const double forces[2] = {u[0] + moment * sine * x[3] * x[3], moment * p[GRAVITY] * sine};
    dx[0] = x[2];
    dx[1] = x[3];
    sim_solve_symmetric(p[CART_MASS] + p[POLE_MASS], moment * cos(x[1]),
                        4.0 / 3 * moment * p[HALF_LENGTH], forces, &dx[2]);
}

static const iadp_param params[] = {
    SIM_PARAMETER(CART_MASS, "cart_mass", "kg", 1, IADP_RANGE_POSITIVE, "The cart's mass."),
    SIM_PARAMETER(POLE_MASS, "pole_mass", "kg", 0.1, IADP_RANGE_POSITIVE, "The pole's mass."),
    SIM_PARAMETER(HALF_LENGTH, "half_length", "m", 0.5, IADP_RANGE_POSITIVE,
                  "From the pivot to the middle of the pole."),
    SIM_PARAMETER(GRAVITY, "gravity", "m/s^2", 9.8, IADP_RANGE_ANY, "Acceleration of free fall."),
    {0}};

const sim_model sim_cart_pole = {
    .name = "cart-pole",
    .summary = "A pole balanced on a cart that is pushed along a track.",
    .n = 4,
    .m = 1,
    .states = {{"position", "m", SIM_DISTANCE, .min = -2.4, .max = 2.4},
               {"angle", "rad", SIM_ANGLE, .start = 0.05, .min = -0.6, .max = 0.6},
               {"velocity", "m/s", SIM_VELOCITY, .of = 0},
               {"rate", "rad/s", SIM_VELOCITY, .of = 1}},
    .inputs = {{"force", "N", -10, 10}},
    .period = 0.002,
    .duration = 10,
    .max_step = 0.01,
    .params = params,
    .derivative = derivative,
};
