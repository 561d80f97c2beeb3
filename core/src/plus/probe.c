#include "probe.h"

#include "numbers.h"
#include "random.h"

static const double FIRST_LEVEL = 1.0 / 16;
static const double GROWTH = 1.25; /* of the level, in a row */
/* What one tone may cause, as a standard deviation: in a state, as a share of the way to its
 * limit, and in the feedback, as a share of the input's range. */
static const double STATE_SHARE = 0.05, FEEDBACK_SHARE = 0.15;
/* An angle that wraps is far from linear by here, in radians. */
static const double ANGLE_ROOM = 1.5;

double iadp_plus_input_range(const iadp_config *config, size_t j) {
    return fmin(config->objective.beta[j], (config->plant.u_max[j] - config->plant.u_min[j]) / 2);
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
    for (size_t tone = 0; tone < PLUS_TONES; tone++) {
        probe->hold[tone] = review->hold[tone];
        for (size_t j = 0; j < m; j++) {
            double worst = 0;
            for (size_t i = 0; i < n + m; i++) {
                worst = fmax(worst, review->response[tone][j][i] / (allowed[i] * allowed[i]));
            }
            probe->safe[tone][j] = worst > 0 ? 1 / sqrt(worst) : INFINITY;
        }
    }
}

void iadp_plus_probe_next(plus_probe *probe, const iadp_config *config, double stride, double *u) {
    probe->level = fmin(probe->level * (1 + (GROWTH - 1) / stride), probe->wanted);
    for (size_t j = 0; j < config->plant.m; j++) {
        double full = config->plus.probe * iadp_plus_input_range(config, j) / sqrt(PLUS_TONES);
        u[j] = 0;
        for (size_t tone = 0; tone < PLUS_TONES; tone++) {
            if (--probe->remaining[tone][j] <= 0) {
                double length = ldexp(0.5 + plus_uniform(&probe->random), probe->hold[tone]);
                probe->remaining[tone][j] = fmax(round(length), stride);
                probe->sign[tone][j] = plus_sign(&probe->random);
            }
            u[j] += probe->sign[tone][j] * probe->level * fmin(full, probe->safe[tone][j]);
        }
    }
}
