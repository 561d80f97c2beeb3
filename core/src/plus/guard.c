#include "guard.h"

#include "numbers.h"

/* The plant is handed over only within this share of the way at which it is taken back. */
static const double CALM = 0.75;
static const double MOST_TAKEOVERS = 10;

static bool has_pid_gain(const iadp_pid_settings *pid, size_t count) {
    return iadp_dot(count, pid->kp, pid->kp) + iadp_dot(count, pid->ki, pid->ki) +
               iadp_dot(count, pid->kd, pid->kd) >
           0;
}

static bool complete_law(iadp_guard_settings *guard, const iadp_config *config, iadp_error *error) {
    iadp_baseline_settings *law = &guard->law;
    bool for_lqr = !isnan(law->lqr.gain[0]) || !isnan(law->lqr.A[0]) || !isnan(law->lqr.B[0]);
    bool for_pid = has_pid_gain(&law->pid, config->plant.m * config->plant.n);
    if (for_lqr && guard->type != IADP_GUARD_LQR) {
        return iadp_fail_field(error, "type", "must be lqr for gain, A or B to be used");
    }
    if (for_pid && guard->type != IADP_GUARD_PID) {
        return iadp_fail_field(error, "type", "must be pid for kp, ki or kd to be used");
    }
    if (guard->type == IADP_GUARD_LQR && !for_lqr) {
        return iadp_fail_field(error, "gain", "is missing; give the gain that holds the plant");
    }
    switch (guard->type) {
    case IADP_GUARD_LQR:
        return iadp_lqr_complete(law, config, NULL, error);
    case IADP_GUARD_PID:
        return iadp_pid_complete(law, config, error);
    default:
        return true;
    }
}

bool iadp_plus_guard_complete(iadp_config *config, iadp_error *error) {
    return complete_law(&config->plus.guard, config, error) || iadp_fail_within(error, "guard");
}

void iadp_plus_guard_restart(plus_guard *guard, const iadp_config *config, bool ready) {
    guard->holding = config->plus.guard.type != IADP_GUARD_NONE && !ready;
    guard->since = NAN;
    guard->pid = (iadp_pid){0};
}

static double nearness(const iadp_plant *plant, const double *setpoint, const double *x) {
    double nearest = 0;
    for (size_t i = 0; i < plant->n; i++) {
        double way = (x[i] > setpoint[i] ? plant->x_max[i] : plant->x_min[i]) - setpoint[i];
        nearest = way != 0 ? fmax(nearest, (x[i] - setpoint[i]) / way) : nearest;
    }
    return nearest;
}

static bool decide(plus_guard *guard, double takeover, double t, bool ready, double settling) {
    if (!guard->holding && (guard->nearness > takeover || !ready)) {
        guard->holding = true;
        guard->since = t;
        guard->takeovers = fmin(guard->takeovers + 1, MOST_TAKEOVERS);
        return true;
    }
    if (!ready || guard->nearness > CALM * takeover || isnan(guard->since)) {
        guard->since = t;
    } else if (t - guard->since >= ldexp(settling / 2, (int)guard->takeovers)) {
        guard->holding = false;
    }
    return false;
}

bool iadp_plus_guard_act(plus_guard *guard, const iadp_config *config, const double *setpoint,
                         const iadp_sample *sample, bool ready, double settling, double *u) {
    const iadp_guard_settings *settings = &config->plus.guard;
    if (settings->type == IADP_GUARD_NONE) {
        return false;
    }
    guard->nearness = nearness(&config->plant, setpoint, sample->x);
    bool taken = decide(guard, settings->takeover, sample->t, ready, settling);
    double own[IADP_MAX_INPUTS];
    if (settings->type == IADP_GUARD_PID) {
        iadp_pid_command(&guard->pid, &settings->law, config, setpoint, sample, guard->holding,
                         own);
    } else {
        iadp_policy policy = iadp_lqr_policy(&settings->law, config, setpoint);
        iadp_policy_command(&policy, sample->x, own);
    }
    if (guard->holding) {
        iadp_pack(u, own, config->plant.m);
    }
    return taken;
}
