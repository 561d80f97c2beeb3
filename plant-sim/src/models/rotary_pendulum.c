/* A Furuta pendulum with the figures of Quanser's QUBE-Servo 2, upright at zero. Arm and pendulum
 * are thin uniform rods; the rotor's inertia and the winding's inductance are left out. */
#include "model.h"

enum {
    RESISTANCE,
    MOTOR_CONSTANT,
    ARM_MASS,
    ARM_LENGTH,
    ARM_DAMPING,
    PENDULUM_MASS,
    PENDULUM_LENGTH,
    PENDULUM_DAMPING
};

static const double gravity = 9.81;

static void derivative(const sim_physics *physics, const double *x, const double *u, double *dx) {
    const double *p = physics->values;
    const double moment = p[PENDULUM_MASS] * p[PENDULUM_LENGTH] / 2;
    const double inertia = p[PENDULUM_MASS] * p[PENDULUM_LENGTH] * p[PENDULUM_LENGTH] / 3;
    const double arm_inertia = (p[ARM_MASS] / 3 + p[PENDULUM_MASS]) * p[ARM_LENGTH] * p[ARM_LENGTH];
    const double coupling = moment * p[ARM_LENGTH];
    const double sine = sin(x[1]), cosine = cos(x[1]);
    const double motor = p[MOTOR_CONSTANT] * (u[0] - p[MOTOR_CONSTANT] * x[2]) / p[RESISTANCE];
    const double torques[2] = {motor - p[ARM_DAMPING] * x[2] -
                                   (2 * inertia * cosine * x[2] + coupling * x[3]) * sine * x[3],
                               (moment * gravity + inertia * cosine * x[2] * x[2]) * sine -
                                   p[PENDULUM_DAMPING] * x[3]};
    dx[0] = x[2];
    dx[1] = x[3];
    sim_solve_symmetric(arm_inertia + inertia * sine * sine, -coupling * cosine, inertia, torques,
                        &dx[2]);
}

static const iadp_param params[] = {
    SIM_PARAMETER(RESISTANCE, "resistance", "ohm", 8.4, IADP_RANGE_POSITIVE,
                  "Resistance of the motor's winding."),
    SIM_PARAMETER(MOTOR_CONSTANT, "motor_constant", "N m/A", 0.042, IADP_RANGE_NOT_NEGATIVE,
                  "Torque for each ampere, and so back-EMF for each rad/s."),
    SIM_PARAMETER(ARM_MASS, "arm_mass", "kg", 0.095, IADP_RANGE_POSITIVE, "The arm's mass."),
    SIM_PARAMETER(ARM_LENGTH, "arm_length", "m", 0.085, IADP_RANGE_POSITIVE,
                  "From the motor's shaft to the pendulum's pivot."),
    SIM_PARAMETER(ARM_DAMPING, "arm_damping", "N m s/rad", 5e-4, IADP_RANGE_NOT_NEGATIVE,
                  "Viscous friction at the motor's shaft."),
    SIM_PARAMETER(PENDULUM_MASS, "pendulum_mass", "kg", 0.024, IADP_RANGE_POSITIVE,
                  "The pendulum's mass."),
    SIM_PARAMETER(PENDULUM_LENGTH, "pendulum_length", "m", 0.129, IADP_RANGE_POSITIVE,
                  "The pendulum's whole length."),
    SIM_PARAMETER(PENDULUM_DAMPING, "pendulum_damping", "N m s/rad", 5e-5, IADP_RANGE_NOT_NEGATIVE,
                  "Viscous friction at the pendulum's pivot."),
    {0}};

const sim_model sim_rotary_pendulum = {
    .name = "rotary-pendulum",
    .summary = "A pendulum balanced on a motor's arm (Furuta), sized like a QUBE-Servo 2.",
    .n = 4,
    .m = 1,
    .states = {{"arm_angle", "rad", SIM_ANGLE, .min = -1.5, .max = 1.5},
               {"pendulum_angle", "rad", SIM_ANGLE, .start = 0.05, .min = -0.5, .max = 0.5},
               {"arm_rate", "rad/s", SIM_VELOCITY, .of = 0},
               {"pendulum_rate", "rad/s", SIM_VELOCITY, .of = 1}},
    .inputs = {{"voltage", "V", -5, 5}},
    .period = 0.002,
    .duration = 10,
    .max_step = 0.002,
    .params = params,
    .derivative = derivative,
};
