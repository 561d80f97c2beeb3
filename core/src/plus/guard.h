/* The user's own pid or lqr law, which holds the plant until the learner is ready, and takes it
 * back near a limit. */
#ifndef IADP_PLUS_GUARD_H
#define IADP_PLUS_GUARD_H

#include "baselines/laws.h"

typedef struct {
    bool holding;
    double since;     /* s, when it last had reason to hold */
    double takeovers; /* each doubles the time that the plant must be calm before a handover */
    double nearness;  /* of the last sample to a limit: 0 at the setpoint, 1 at the limit */
    iadp_pid pid;
} plus_guard;

bool iadp_plus_guard_complete(iadp_config *config, iadp_error *error);

/* At the start of an attempt. */
void iadp_plus_guard_restart(plus_guard *guard, const iadp_config *config, bool ready);

/* Decides who has the plant, and if the guard does, replaces `u`. `settling` is in seconds. Returns
 * true at the moment that it takes the plant back. */
bool iadp_plus_guard_act(plus_guard *guard, const iadp_config *config, const double *setpoint,
                         const iadp_sample *sample, bool ready, double settling, double *u);

#endif
