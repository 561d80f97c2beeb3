/* PID from any states to any inputs. The derivative is of the measurement, so that a new setpoint
 * gives no kick. */
#include "baselines/laws.h"
#include "controller_ops.h"
#include "numbers.h"

bool iadp_pid_complete(iadp_baseline_settings *settings, const iadp_config *config,
                       iadp_error *error) {
    iadp_pid_settings *pid = &settings->pid;
    bool has_gain = false;
    for (size_t i = 0; i < config->plant.m * config->plant.n; i++) {
        has_gain |= pid->kp[i] != 0 || pid->ki[i] != 0 || pid->kd[i] != 0;
    }
    if (!has_gain) {
        return iadp_fail_field(error, "kp",
                               "is zero, as are ki and kd; give at least one, with a row for each "
                               "input (%zu) and a column for each state (%zu)",
                               config->plant.m, config->plant.n);
    }
    if (isnan(pid->derivative_time)) {
        pid->derivative_time = 2 * config->plant.period;
    }
    return iadp_trim_complete(settings, config, error);
}

/* Filters the state's rate, and returns the time since the last sample. */
static double follow(iadp_pid *pid, const iadp_plant *plant, double time_constant,
                     const iadp_sample *sample) {
    double dt = pid->started ? sample->t - pid->last_t : 0;
    if (dt > 0) {
        double moved[IADP_MAX_STATES];
        iadp_state_difference(plant, sample->x, pid->last_x, moved);
        for (size_t i = 0; i < plant->n; i++) {
            pid->rate[i] = (time_constant * pid->rate[i] + moved[i]) / (time_constant + dt);
        }
    }
    pid->started = true;
    pid->last_t = sample->t;
    memcpy(pid->last_x, sample->x, sizeof pid->last_x);
    return dt;
}

bool iadp_pid_command(iadp_pid *pid, const iadp_baseline_settings *settings,
                      const iadp_config *config, const double *setpoint, const iadp_sample *sample,
                      bool in_control, double *u) {
    const iadp_plant *plant = &config->plant;
    const iadp_pid_settings *gains = &settings->pid;
    size_t n = plant->n;
    double dt = follow(pid, plant, gains->derivative_time, sample);
    double error[IADP_MAX_STATES];
    iadp_state_difference(plant, setpoint, sample->x, error);
    for (size_t j = 0; j < plant->m; j++) {
        double low = fmax(plant->u_min[j], -config->objective.beta[j]);
        double high = fmin(plant->u_max[j], config->objective.beta[j]);
        double wanted = settings->trim[j] + iadp_dot(n, &gains->kp[j * n], error) -
                        iadp_dot(n, &gains->kd[j * n], pid->rate) + pid->integral[j];
        double growth = in_control ? dt * iadp_dot(n, &gains->ki[j * n], error) : 0;
        /* Anti-windup: the integral may take the input as far as a limit, and no further. */
        growth = iadp_clamp(growth, fmin(0, low - wanted), fmax(0, high - wanted));
        if (!isfinite(wanted + growth)) {
            memcpy(u, plant->u_safe, plant->m * sizeof *u);
            return false;
        }
        pid->integral[j] += growth;
        u[j] = iadp_clamp(wanted + growth, low, high);
    }
    return true;
}

typedef struct {
    iadp_controller base;
    iadp_pid pid;
    bool overflowed;
} pid_controller;

static bool pid_complete(iadp_config *config, const iadp_model *model, iadp_error *error) {
    (void)model;
    return iadp_pid_complete(&config->baseline, config, error);
}

static size_t pid_size(const iadp_config *config) {
    (void)config;
    return sizeof(pid_controller);
}

static void pid_act(iadp_controller *controller, const iadp_sample *sample, double *u) {
    pid_controller *self = (pid_controller *)controller;
    const iadp_config *config = controller->config;
    self->overflowed = !iadp_pid_command(&self->pid, &config->baseline, config,
                                         controller->setpoint, sample, true, u);
}

static bool pid_learn(iadp_controller *controller, const iadp_sample *sample) {
    (void)sample;
    return !((pid_controller *)controller)->overflowed;
}

static void pid_restart(iadp_controller *controller) {
    ((pid_controller *)controller)->pid = (iadp_pid){0};
}

static const iadp_param PARAMS[] = {
    IADP_PID_PARAMS(offsetof(iadp_config, baseline)),
    IADP_TRIM_PARAM(offsetof(iadp_config, baseline)),
    {0},
};

static const struct iadp_controller_ops OPS = {
    .complete = pid_complete,
    .size = pid_size,
    .act = pid_act,
    .learn = pid_learn,
    .restart = pid_restart,
};

const iadp_controller_type iadp_pid_type = {
    .name = "pid",
    .help = "PID from any states to any inputs, with anti-windup and a filtered derivative.",
    .params = PARAMS,
    .ops = &OPS,
};
