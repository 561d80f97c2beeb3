/* The safety supervisor. It sees each sample before the controller does, and has the last word on
 * each command. Its first fault latches: from then on it lets only the safe inputs through. */
#ifndef IADP_SUPERVISOR_H
#define IADP_SUPERVISOR_H

#include "iadp/error.h"
#include "iadp/param.h"
#include "iadp/plant.h"

typedef enum {
    IADP_FAULT_NONE,
    IADP_FAULT_STATE_LIMIT,
    IADP_FAULT_BAD_SAMPLE,
    IADP_FAULT_LINK_LOST,
    IADP_FAULT_PLANT,
    IADP_FAULT_DIVERGED,
    IADP_FAULT_EMERGENCY_STOP,
    IADP_FAULT_STORAGE
} iadp_fault;

/* The fault's code in the API, such as "state_limit". */
const char *iadp_fault_code(iadp_fault fault);

/* A run's own limits. They may tighten the plant's, and never widen them. */
typedef struct {
    double state_min[IADP_MAX_STATES], state_max[IADP_MAX_STATES]; /* n; infinite for none */
    double input_min[IADP_MAX_INPUTS], input_max[IADP_MAX_INPUTS]; /* m; infinite for none */
    double slew[IADP_MAX_INPUTS];                                  /* m, per second; or infinite */
} iadp_limits;

extern const iadp_param iadp_limits_params[];

/* Gives `plant` the tighter limits, and fills those left open in `limits` from the plant. Fails
 * on one that is wider than the plant's, leaves no room, or excludes a safe input. */
bool iadp_limits_apply(iadp_limits *limits, iadp_plant *plant, iadp_error *error);

typedef struct {
    iadp_plant plant;
    double slew[IADP_MAX_INPUTS];
    iadp_fault fault;
    size_t tripped_state; /* which one, after IADP_FAULT_STATE_LIMIT */
    iadp_error cause;
    bool started;
    double last_t;
    double last_command[IADP_MAX_INPUTS], command_before[IADP_MAX_INPUTS];
} iadp_supervisor;

/* Arms the supervisor for one attempt. `slew` has m entries. */
void iadp_supervisor_init(iadp_supervisor *supervisor, const iadp_plant *plant, const double *slew);

/* Whether the controller may see this sample: finite, later than the last, within the limits. */
bool iadp_supervisor_admit(iadp_supervisor *supervisor, const iadp_sample *sample);

/* Brings the command `u` within the input and slew limits. After a fault, or when `u` is not
 * finite, which is one, it writes the safe inputs and returns false. */
bool iadp_supervisor_limit(iadp_supervisor *supervisor, double *u);

/* Says that the command just limited was never sent, so the next one slews from the one before. */
void iadp_supervisor_withdraw(iadp_supervisor *supervisor);

/* Latches a fault that was found elsewhere, unless one is latched already. */
void iadp_supervisor_trip(iadp_supervisor *supervisor, iadp_fault fault, const char *message);

#endif
