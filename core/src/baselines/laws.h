/* The lqr and pid laws, for use alone or inside another controller. Each macro gives the entries of
 * a parameter table for an iadp_baseline_settings that lies `base` bytes into the table's struct.
 */
#ifndef IADP_BASELINES_LAWS_H
#define IADP_BASELINES_LAWS_H

#include "iadp/controller.h"
#include "policy.h"

#include <math.h>

#define IADP_BASELINE_PARAM(base, member, ...) \
    { .offset = (base) + offsetof(iadp_baseline_settings, member), __VA_ARGS__ }

#define IADP_GAIN_PARAM(base, member, ...)                                                \
    IADP_BASELINE_PARAM(base, member, .kind = IADP_PARAM_MATRIX, .rows = IADP_DIM_INPUTS, \
                        .cols = IADP_DIM_STATES, __VA_ARGS__)

#define IADP_TRIM_PARAM(base)                                                      \
    IADP_BASELINE_PARAM(base, trim, .name = "trim", .kind = IADP_PARAM_VECTOR,     \
                        .rows = IADP_DIM_INPUTS, .initial = NAN, .advanced = true, \
                        .help = "The input that holds the setpoint. By default, the safe input.")

#define IADP_LQR_PARAMS(base)                                                                   \
    IADP_GAIN_PARAM(base, lqr.gain, .name = "gain", .initial = NAN,                             \
                    .help =                                                                     \
                        "K in u = -K (x - setpoint). Leave it out to derive it from A and B."), \
        IADP_BASELINE_PARAM(base, lqr.A, .name = "A", .kind = IADP_PARAM_MATRIX,                \
                            .rows = IADP_DIM_STATES, .cols = IADP_DIM_STATES, .initial = NAN,   \
                            .advanced = true,                                                   \
                            .help = "A of the continuous model dx/dt = Ax + Bu."),              \
        IADP_BASELINE_PARAM(base, lqr.B, .name = "B", .kind = IADP_PARAM_MATRIX,                \
                            .rows = IADP_DIM_STATES, .cols = IADP_DIM_INPUTS, .initial = NAN,   \
                            .advanced = true,                                                   \
                            .help = "B of the continuous model dx/dt = Ax + Bu.")

#define IADP_PID_PARAMS(base)                                                              \
    IADP_GAIN_PARAM(base, pid.kp, .name = "kp",                                            \
                    .help = "Gain from each state's error, setpoint - x, to each input."), \
        IADP_GAIN_PARAM(base, pid.ki, .name = "ki",                                        \
                        .help = "Gain from the integral of each error."),                  \
        IADP_GAIN_PARAM(base, pid.kd, .name = "kd",                                        \
                        .help = "Gain from the derivative of each error."),                \
        IADP_BASELINE_PARAM(                                                               \
            base, pid.derivative_time, .name = "derivative_time", .unit = "s",             \
            .range = IADP_RANGE_NOT_NEGATIVE, .initial = NAN, .advanced = true,            \
            .help = "Time constant of the derivative's filter. By default, two periods.")

/* Derive what is unset, the trim included, and validate. `config` gives the plant and the
 * objective, and `model` may be NULL. */
bool iadp_trim_complete(iadp_baseline_settings *settings, const iadp_config *config,
                        iadp_error *error);
bool iadp_lqr_complete(iadp_baseline_settings *settings, const iadp_config *config,
                       const iadp_model *model, iadp_error *error);
bool iadp_pid_complete(iadp_baseline_settings *settings, const iadp_config *config,
                       iadp_error *error);

/* The law u = trim - K e, saturated by tanh at +-beta. It points into its arguments. */
iadp_policy iadp_lqr_policy(const iadp_baseline_settings *settings, const iadp_config *config,
                            const double *setpoint);

/* A pid's memory. It starts, and restarts, as all zeros. */
typedef struct {
    bool started;
    double last_t;
    double last_x[IADP_MAX_STATES];
    double rate[IADP_MAX_STATES];     /* of the state, filtered */
    double integral[IADP_MAX_INPUTS]; /* in the input's units */
} iadp_pid;

/* Takes every sample, once. While its command is not the one in force, pass `in_control` false,
 * which holds the integral. If the arithmetic overflows, it writes the safe inputs and returns
 * false. */
bool iadp_pid_command(iadp_pid *pid, const iadp_baseline_settings *settings,
                      const iadp_config *config, const double *setpoint, const iadp_sample *sample,
                      bool in_control, double *u);

#endif
