#include "iadp/supervisor.h"

#include "numbers.h"

#include <string.h>

const char *iadp_fault_code(iadp_fault fault) {
    static const char *const codes[] = {
        [IADP_FAULT_NONE] = "none",
        [IADP_FAULT_STATE_LIMIT] = "state_limit",
        [IADP_FAULT_BAD_SAMPLE] = "bad_sample",
        [IADP_FAULT_LINK_LOST] = "link_lost",
        [IADP_FAULT_PLANT] = "plant_fault",
        [IADP_FAULT_DIVERGED] = "diverged",
        [IADP_FAULT_EMERGENCY_STOP] = "emergency_stop",
        [IADP_FAULT_STORAGE] = "storage",
    };
    return codes[fault];
}

void iadp_supervisor_init(iadp_supervisor *supervisor, const iadp_plant *plant,
                          const double *slew) {
    *supervisor = (iadp_supervisor){.plant = *plant};
    memcpy(supervisor->slew, slew, plant->m * sizeof *slew);
    memcpy(supervisor->last_command, plant->u_safe, sizeof plant->u_safe);
}

void iadp_supervisor_trip(iadp_supervisor *supervisor, iadp_fault fault, const char *message) {
    if (supervisor->fault == IADP_FAULT_NONE) {
        supervisor->fault = fault;
        iadp_fail(&supervisor->cause, "%s", message);
    }
}

/* The name of the first part of the sample that is not finite, or NULL. */
static const char *non_finite_part(const iadp_plant *plant, const iadp_sample *sample) {
    size_t n = plant->n;
    if (!isfinite(sample->t)) {
        return "t";
    }
    if (!iadp_all_finite(n, sample->x)) {
        return "x";
    }
    if (!iadp_all_finite(plant->m, sample->u)) {
        return "u";
    }
    if (sample->has_dx && !iadp_all_finite(n, sample->dx)) {
        return "dx";
    }
    const iadp_model_terms *terms = &sample->terms;
    if (sample->has_terms && !(iadp_all_finite(n, terms->f) && iadp_all_finite(n, terms->k) &&
                               iadp_all_finite(n * plant->m, terms->g))) {
        return "model";
    }
    return NULL;
}

static bool is_well_formed(iadp_supervisor *supervisor, const iadp_sample *sample) {
    const char *part = non_finite_part(&supervisor->plant, sample);
    if (part != NULL) {
        return iadp_fail(&supervisor->cause, "the sample's %s is not finite", part);
    }
    if (supervisor->started && sample->t <= supervisor->last_t) {
        return iadp_fail(&supervisor->cause,
                         "the sample's t does not advance: %.9g s came after %.9g s", sample->t,
                         supervisor->last_t);
    }
    return true;
}

static bool is_within_limits(iadp_supervisor *supervisor, const iadp_sample *sample) {
    const iadp_plant *plant = &supervisor->plant;
    for (size_t i = 0; i < plant->n; i++) {
        bool below = sample->x[i] < plant->x_min[i];
        if (below || sample->x[i] > plant->x_max[i]) {
            supervisor->tripped_state = i;
            return iadp_fail(&supervisor->cause,
                             "state %zu reached %g at t = %g s, %s its limit of %g", i + 1,
                             sample->x[i], sample->t, below ? "below" : "above",
                             below ? plant->x_min[i] : plant->x_max[i]);
        }
    }
    return true;
}

bool iadp_supervisor_admit(iadp_supervisor *supervisor, const iadp_sample *sample) {
    if (supervisor->fault != IADP_FAULT_NONE) {
        return false;
    }
    if (!is_well_formed(supervisor, sample)) {
        supervisor->fault = IADP_FAULT_BAD_SAMPLE;
    } else if (!is_within_limits(supervisor, sample)) {
        supervisor->fault = IADP_FAULT_STATE_LIMIT;
    } else {
        supervisor->started = true;
        supervisor->last_t = sample->t;
    }
    return supervisor->fault == IADP_FAULT_NONE;
}

bool iadp_supervisor_limit(iadp_supervisor *supervisor, double *u) {
    const iadp_plant *plant = &supervisor->plant;
    if (!iadp_all_finite(plant->m, u)) {
        iadp_supervisor_trip(supervisor, IADP_FAULT_DIVERGED,
                             "the controller's command is not finite");
    }
    if (supervisor->fault != IADP_FAULT_NONE) {
        memcpy(u, plant->u_safe, plant->m * sizeof *u);
        return false;
    }
    for (size_t j = 0; j < plant->m; j++) {
        /* One period's worth even after lost samples: the actuator held still meanwhile, and
         * would take the whole change as a single jump. */
        double step = supervisor->slew[j] * plant->period;
        double last = supervisor->last_command[j];
        double bounded = iadp_clamp(u[j], plant->u_min[j], plant->u_max[j]);
        supervisor->command_before[j] = last;
        u[j] = supervisor->last_command[j] = iadp_clamp(bounded, last - step, last + step);
    }
    return true;
}

void iadp_supervisor_withdraw(iadp_supervisor *supervisor) {
    memcpy(supervisor->last_command, supervisor->command_before, sizeof supervisor->last_command);
}
