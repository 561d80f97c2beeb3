/* The pendulum of Li, Wang, Liu, Liu and Buss, section 4, hanging down at zero:
 * dx = f(x) + g u + k d, with d = omega_1 x1 sin(omega_2 x2) plus the scenario's square wave. */
#include "model.h"

enum {
    OMEGA_1,
    OMEGA_2
};

/* f = [turn x2; -stiffness sin x1 - friction x2], g = [0; gain], k = [1; -friction] */
typedef struct {
    double turn, stiffness, friction, gain;
} coefficients;

/* The paper's stated inertia would give a gain of 1; its state equation has 0.25. */
static const coefficients nominal = {1, 4.9, 0.2, 0.25};

/* The plant changes for good at `onset`. The square wave and the noise last until `calm`. */
static const double onset = 20, calm = 60;

static const char *const scenario_names[] = {"vanishing", "disturbed", "inverted-signs", NULL};

/* The noise reads the paper's 50 dBW and 10 dBW as signal-to-noise ratios against 0 dBW. */
static const struct {
    const coefficients *changed;
    double amplitude, cycle, noise;
} scenarios[] = {
    {&nominal, 0, 1, 0},
    {&(const coefficients){1, 2, 0.1, 0.1}, 0.2, 5, 0.0031622776601683794},
    {&(const coefficients){-1, -4.9, 0.2, -0.25}, 0.5, 1, 0.31622776601683794},
};

static void drift(const coefficients *c, const double *x, double *f) {
    f[0] = c->turn * x[1];
    f[1] = -c->stiffness * sin(x[0]) - c->friction * x[1];
}

static void derivative(const sim_physics *physics, const double *x, const double *u, double *dx) {
    const double t = physics->t;
    const coefficients *c = t > onset ? scenarios[physics->scenario].changed : &nominal;
    double d = physics->values[OMEGA_1] * x[0] * sin(physics->values[OMEGA_2] * x[1]);
    if (t > onset && t < calm) {
        d += scenarios[physics->scenario].amplitude *
             sim_square_wave(t - onset, scenarios[physics->scenario].cycle);
    }
    drift(c, x, dx);
    dx[0] += d;
    dx[1] += c->gain * u[0] - c->friction * d;
}

static void nominal_terms(const double *x, iadp_model_terms *terms) {
    drift(&nominal, x, terms->f);
    terms->g[0] = 0;
    terms->g[1] = nominal.gain;
    terms->k[0] = 1;
    terms->k[1] = -nominal.friction;
}

static double noise_burst(const sim_physics *physics, double *from, double *until) {
    *from = onset;
    *until = calm;
    return isnan(physics->scenario_noise) ? scenarios[physics->scenario].noise
                                          : physics->scenario_noise;
}

static const iadp_param params[] = {
    {.name = "scenario",
     .help = "The paper's experiments. vanishing has only a disturbance that fades with the "
             "state. The other two change the pendulum at 20 s, and add a square wave and sensor "
             "noise until 60 s.",
     .offset = offsetof(sim_physics, scenario),
     .kind = IADP_PARAM_CHOICE,
     .choices = scenario_names},
    {.name = "scenario_noise",
     .help = "Standard deviation of the sensor noise from 20 s to 60 s. By default 0.00316 in "
             "disturbed and 0.316 in inverted-signs; the paper's 10 dBW read literally is 3.16.",
     .offset = offsetof(sim_physics, scenario_noise),
     .kind = IADP_PARAM_NUMBER,
     .range = IADP_RANGE_NOT_NEGATIVE,
     .initial = NAN,
     .advanced = true},
    SIM_PARAMETER(OMEGA_1, "omega_1", NULL, -0.3906, IADP_RANGE_ANY,
                  "Size of the vanishing disturbance, omega_1 x1 sin(omega_2 x2)."),
    SIM_PARAMETER(OMEGA_2, "omega_2", NULL, 1.0051, IADP_RANGE_ANY,
                  "How fast the vanishing disturbance varies with the rate."),
    {0}};

const sim_model sim_pendulum = {
    .name = "pendulum",
    .summary = "The paper's damped, hanging pendulum, with its three scenarios.",
    .n = 2,
    .m = 1,
    .states = {{"angle", "rad", SIM_ANGLE, .start = 2},
               {"rate", "rad/s", SIM_VELOCITY, .of = 0, .start = -2}},
    .inputs = {{"torque", "N m", -2, 2}},
    .period = 0.001,
    .duration = 80,
    .max_step = 0.01,
    .sends_dx = true,
    .params = params,
    .derivative = derivative,
    .terms = nominal_terms,
    .noise_burst = noise_burst,
    .g_bar = (const double[]){0, 0.1},
};
