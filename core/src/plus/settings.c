/* The settings of iadp-plus. */
#include "plus.h"

#define GUARD_LAW offsetof(iadp_guard_settings, law)

static const iadp_param GUARD_PARAMS[] = {
    {.name = "type",
     .offset = offsetof(iadp_guard_settings, type),
     .kind = IADP_PARAM_CHOICE,
     .choices = (const char *const[]){"none", "pid", "lqr", NULL},
     .help = "The law that holds the plant: pid takes kp, ki and kd, and lqr takes gain."},
    {.name = "takeover",
     .offset = offsetof(iadp_guard_settings, takeover),
     .range = IADP_RANGE_BETWEEN,
     .min = 0.01,
     .max = 1,
     .initial = 0.5,
     .help = "The guard takes the plant back when a state has gone this share of the way from the "
             "setpoint to its limit."},
    IADP_LQR_PARAMS(GUARD_LAW),
    IADP_PID_PARAMS(GUARD_LAW),
    IADP_TRIM_PARAM(GUARD_LAW),
    {0},
};

const iadp_param iadp_plus_params[] = {
    {.name = "bandwidth",
     .unit = "rad/s",
     .offset = offsetof(iadp_config, plus.bandwidth),
     .range = IADP_RANGE_POSITIVE,
     .initial = NAN,
     .advanced = true,
     .help = "Roughly how fast the plant responds. Found from the data by default; give it where "
             "the plant is thousands of times slower than the sampling."},
    {.name = "probe",
     .offset = offsetof(iadp_config, plus.probe),
     .range = IADP_RANGE_BETWEEN,
     .min = 0.001,
     .max = 1,
     .initial = 0.15,
     .advanced = true,
     .help = "The size (root mean square) of the probing signal, as a share of half of each "
             "input's span. It is smaller where that will do, and up to four times as large while "
             "noise hides the plant's response."},
    {.name = "guard",
     .offset = offsetof(iadp_config, plus.guard),
     .kind = IADP_PARAM_GROUP,
     .members = GUARD_PARAMS,
     .advanced = true,
     .help = "Your own controller, which holds the plant until the learner is ready and takes it "
             "back near a limit."},
    {0},
};
