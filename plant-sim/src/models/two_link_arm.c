/* A two-link arm in the horizontal plane, as used by Kamalapurkar and others:
 * M(q) q'' + C(q, q') q' + viscous q' + dry tanh q' = u. */
#include "model.h"

enum {
    P1,
    P2,
    P3,
    FRICTION
};

static void derivative(const sim_physics *physics, const double *x, const double *u, double *dx) {
    static const double viscous[] = {5.3, 1.1}, dry[] = {8.45, 2.35};
    const double *p = physics->values;
    const double *rate = &x[2];
    const double bend = p[P3] * cos(x[1]), swing = p[P3] * sin(x[1]);
    const double coriolis[2] = {-swing * rate[1] * (2 * rate[0] + rate[1]),
                                swing * rate[0] * rate[0]};
    double torques[2];
    for (size_t i = 0; i < 2; i++) {
        dx[i] = rate[i];
        torques[i] =
            u[i] - coriolis[i] - p[FRICTION] * (viscous[i] * rate[i] + dry[i] * tanh(rate[i]));
    }
    sim_solve_symmetric(p[P1] + 2 * bend, p[P2] + bend, p[P2], torques, &dx[2]);
}

/* The mass matrix's determinant is smallest with the arm straight. */
static bool check(const sim_physics *physics, iadp_error *error) {
    const double *p = physics->values;
    const double least = p[P2] + p[P3] * p[P3] / p[P2];
    return p[P1] > least ||
           iadp_fail_field(error, "p1", "must be above p2 + p3^2 / p2 = %g, as in any real arm",
                           least);
}

static const iadp_param params[] = {
    SIM_PARAMETER(P1, "p1", "kg m^2", 3.473, IADP_RANGE_POSITIVE,
                  "The arm's inertia about the shoulder, with the elbow at a right angle."),
    SIM_PARAMETER(P2, "p2", "kg m^2", 0.196, IADP_RANGE_POSITIVE,
                  "The forearm's inertia about the elbow."),
    SIM_PARAMETER(P3, "p3", "kg m^2", 0.242, IADP_RANGE_NOT_NEGATIVE,
                  "The inertia that couples the two links."),
    SIM_PARAMETER(FRICTION, "friction", NULL, 1, IADP_RANGE_NOT_NEGATIVE,
                  "Multiplies the friction in both joints."),
    {0}};

const sim_model sim_two_link_arm = {
    .name = "two-link-arm",
    .summary = "A horizontal robot arm with two driven joints and heavy friction.",
    .n = 4,
    .m = 2,
    .states = {{"shoulder_angle", "rad", SIM_ANGLE, .start = 1, .min = -6, .max = 6},
               {"elbow_angle", "rad", SIM_ANGLE, .start = -1, .min = -6, .max = 6},
               {"shoulder_rate", "rad/s", SIM_VELOCITY, .of = 0, .min = -30, .max = 30},
               {"elbow_rate", "rad/s", SIM_VELOCITY, .of = 1, .min = -30, .max = 30}},
    .inputs = {{"shoulder_torque", "N m", -20, 20}, {"elbow_torque", "N m", -20, 20}},
    .period = 0.005,
    .duration = 60,
    .max_step = 0.005,
    .params = params,
    .derivative = derivative,
    .check = check,
};
