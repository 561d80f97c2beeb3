#include "trial.h"

#include <math.h>

static const uint64_t UNSEEN = 500;

double trial_lqr_cost(rig_spec spec, double duration) {
    spec.type = "lqr";
    spec.seed += UNSEEN;
    spec.from = NULL;
    spec.state_units = NULL;
    spec.input_units = NULL;
    iadp_error error;
    rig *lqr = rig_try(&spec, &error);
    if (lqr == NULL) {
        return INFINITY;
    }
    double cost = rig_run(lqr, duration) ? lqr->metrics.cost : INFINITY;
    rig_close(lqr);
    return cost;
}

double trial_frozen_cost(const rig *learner, rig_spec spec, double duration) {
    spec.seed += UNSEEN;
    spec.from = learner;
    spec.frozen = true;
    spec.settings = NULL;
    return rig_cost(&spec, duration);
}

trial trial_run(rig_spec spec, double duration) {
    trial result = {INFINITY, INFINITY, TRIAL_ATTEMPTS};
    rig *learner = rig_open(&spec);
    if (rig_attempt(learner, duration, TRIAL_ATTEMPTS)) {
        double best = trial_lqr_cost(spec, duration);
        result.cost = trial_frozen_cost(learner, spec, duration);
        result.ratio = isfinite(result.cost) ? result.cost / best : INFINITY;
        result.falls = learner->attempts - 1;
    }
    rig_close(learner);
    return result;
}
