/* The Temperature Control Lab: two coupled heaters, each with a slow sensor. The state is the
 * sensors' temperatures T, then the heaters' own, H, which are hidden. */
#include "model.h"

enum {
    POWER_1,
    POWER_2,
    AMBIENT
};

static const double capacity = 5720;
static const double cooling_time = 20, coupling_time = 100, sensor_time = 140; /* s */

static void derivative(const sim_physics *physics, const double *x, const double *u, double *dx) {
    const double *p = physics->values;
    const double *H = &x[2];
    for (size_t i = 0; i < 2; i++) {
        dx[i] = (H[i] - x[i]) / sensor_time;
        dx[2 + i] = p[POWER_1 + i] * u[i] / capacity + (p[AMBIENT] - H[i]) / cooling_time -
                    (H[i] - H[1 - i]) / coupling_time;
    }
}

/* Each heater starts as warm as its sensor. */
static void start_hidden(const sim_physics *physics, double *x) {
    (void)physics;
    x[2] = x[0];
    x[3] = x[1];
}

/* About the ambient temperature, H' = -M H + D u. Dropping only the term in T'' leaves
 * (I + sensor_time M) T' = -M T + D u, which keeps the steady state and the mean response time. */
static void linearise(const sim_physics *physics, double *A, double *B) {
    const double own = 1 / cooling_time + 1 / coupling_time, other = -1 / coupling_time;
    const double a = 1 + sensor_time * own, b = sensor_time * other;
    for (size_t j = 0; j < 2; j++) {
        double loss[2], heat[2] = {0}, column[2];
        loss[j] = -own;
        loss[1 - j] = -other;
        heat[j] = physics->values[POWER_1 + j] / capacity;
        sim_solve_symmetric(a, b, a, loss, column);
        A[j] = column[0];
        A[2 + j] = column[1];
        sim_solve_symmetric(a, b, a, heat, column);
        B[j] = column[0];
        B[2 + j] = column[1];
    }
}

static const iadp_param params[] = {
    SIM_PARAMETER(POWER_1, "power_1", NULL, 200, IADP_RANGE_NOT_NEGATIVE,
                  "The first heater's power setting, of 255 on the real board."),
    SIM_PARAMETER(POWER_2, "power_2", NULL, 100, IADP_RANGE_NOT_NEGATIVE,
                  "The second heater's power setting."),
    SIM_PARAMETER(AMBIENT, "ambient", "°C", 21, IADP_RANGE_ANY, "The room's temperature."),
    {0}};

#define SENSOR .start = 21, .min = -INFINITY, .max = 100, .noise = 0.043, .resolution = 0.3223

const sim_model sim_heater = {
    .name = "heater",
    .summary = "Two coupled heaters with slow, coarse sensors (TCLab). Give it a setpoint.",
    .n = 2,
    .m = 2,
    .hidden = 2,
    .states = {{"temperature_1", "°C", SENSOR}, {"temperature_2", "°C", SENSOR}},
    .inputs = {{"heater_1", "%", 0, 100}, {"heater_2", "%", 0, 100}},
    .period = 1,
    .duration = 3600,
    .max_step = 1,
    .params = params,
    .derivative = derivative,
    .linearise = linearise,
    .start_hidden = start_hidden,
};
