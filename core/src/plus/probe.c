#include "probe.h"

#include "numbers.h"
#include "random.h"
#include "trim.h"

static const double FIRST_LEVEL = 1.0 / 64;
/* The level's growth in a row, up to 1 and beyond it. */
static const double GROWTH = 0.5, GROWTH_BEYOND = 0.1;
/* The level is 1 down to this doubt. It stays above the least, unless the plant is so sensitive
 * that this would stir the states more than they were at the start. */
static const double FULL_DOUBT = 0.004, LEAST_LEVEL = 0.2, LEAST_IF_SENSITIVE = 2e-4;
/* It goes beyond 1 while noise hides the response: as far as B's relative error exceeds this. */
static const double CLEAR_RESPONSE = 0.18, MOST_LEVEL = 4, NOISY = 0.25;
/* When a policy already holds the plant, the probe may cost this share of its running cost. */
static const double STAKE_SHARE = 0.08;
/* What one tone may cause, as a standard deviation: in a state, as a share of the way to its
 * limit, and in the feedback, as a share of the input's range. */
static const double STATE_SHARE = 0.06, FEEDBACK_SHARE = 0.15;
/* An angle that wraps is far from linear by here, in radians. */
static const double ANGLE_ROOM = 1.5;

static double full_size(const iadp_config *config, size_t j) {
    return config->plus.probe * iadp_plus_input_range(config, j);
}

void iadp_plus_probe_begin(plus_probe *probe) {
    probe->level = FIRST_LEVEL;
    probe->wanted = 1;
    iadp_plus_probe_holds(4, probe->hold);
    for (size_t tone = 0; tone < PLUS_TONES; tone++) {
        for (size_t j = 0; j < IADP_MAX_INPUTS; j++) {
            probe->safe[tone][j] = INFINITY;
            probe->remaining[tone][j] = 0;
        }
    }
}

void iadp_plus_probe_holds(double longest, int *hold) {
    int level = ilogb(fmax(longest, 4));
    for (int tone = 0; tone < PLUS_TONES; tone++) {
        hold[tone] = (int)fmax(level - 2 * tone, tone < PLUS_TONES - 1 ? 1 : 0);
    }
}

/* A setpoint at or near a limit is taken to have a tenth of the span, or no limit on that side. */
static double state_room(const iadp_plant *plant, const double *setpoint, size_t i) {
    double span = plant->x_max[i] - plant->x_min[i];
    double room = fmin(plant->x_max[i] - setpoint[i], setpoint[i] - plant->x_min[i]);
    room = isfinite(span) ? fmax(room, span / 10) : room;
    room = room > 0 ? room : INFINITY;
    return plant->wrap[i] ? fmin(room, ANGLE_ROOM) : room;
}

void iadp_plus_probe_plan(plus_probe *probe, const iadp_config *config, const double *setpoint,
                          const plus_review *review) {
    size_t n = config->plant.n;
    size_t m = config->plant.m;
    double allowed[PLUS_MAX_REGRESSORS];
    for (size_t i = 0; i < n + m; i++) {
        allowed[i] = i < n ? STATE_SHARE * state_room(&config->plant, setpoint, i)
                           : FEEDBACK_SHARE * iadp_plus_input_range(config, i - n);
    }
    probe->stir = 0;
    for (size_t tone = 0; tone < PLUS_TONES; tone++) {
        probe->hold[tone] = review->hold[tone];
        for (size_t j = 0; j < m; j++) {
            const double *response = review->response[tone][j];
            double worst = 0;
            double cost = 0;
            for (size_t i = 0; i < n + m; i++) {
                worst = fmax(worst, response[i] / (allowed[i] * allowed[i]));
                cost += i < n ? config->objective.Q[i * n + i] * response[i] : 0;
            }
            probe->safe[tone][j] = worst > 0 ? 1 / sqrt(worst) : INFINITY;
            probe->stir += cost * full_size(config, j) * full_size(config, j) / PLUS_TONES;
        }
    }
}

void iadp_plus_probe_meet(plus_probe *probe, const iadp_config *config, const plus_need *need) {
    double least =
        fmax(fmin(sqrt(need->first_cost / probe->stir), LEAST_LEVEL), LEAST_IF_SENSITIVE);
    double power = fmin(need->doubt / FULL_DOUBT, need->noisiness);
    double level = fmax(sqrt(power), least);
    if (power > NOISY) {
        level *= iadp_clamp(sqrt(need->input_doubt) / CLEAR_RESPONSE, 1, MOST_LEVEL);
    }
    double effort = 0;
    for (size_t j = 0; j < config->plant.m; j++) {
        effort += config->objective.R[j] * full_size(config, j) * full_size(config, j);
    }
    probe->wanted = fmin(level, fmax(sqrt(STAKE_SHARE * need->stake / effort), LEAST_LEVEL));
}

void iadp_plus_probe_next(plus_probe *probe, const iadp_config *config, double stride, double *u) {
    double growth = probe->level < 1 ? GROWTH : GROWTH_BEYOND;
    probe->level = fmin(probe->level * (1 + growth / stride), probe->wanted);
    for (size_t j = 0; j < config->plant.m; j++) {
        double size = probe->level * full_size(config, j) / sqrt(PLUS_TONES);
        u[j] = 0;
        for (size_t tone = 0; tone < PLUS_TONES; tone++) {
            if (--probe->remaining[tone][j] <= 0) {
                double length = ldexp(0.5 + plus_uniform(&probe->random), probe->hold[tone]);
                probe->remaining[tone][j] = fmax(round(length), stride);
                probe->sign[tone][j] = plus_sign(&probe->random);
            }
            u[j] += probe->sign[tone][j] * fmin(size, fmin(probe->level, 1) * probe->safe[tone][j]);
        }
    }
}
