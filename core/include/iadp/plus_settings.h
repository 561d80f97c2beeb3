/* Settings of iadp-plus. */
#ifndef IADP_PLUS_SETTINGS_H
#define IADP_PLUS_SETTINGS_H

#include "iadp/baseline_settings.h"

enum {
    IADP_GUARD_NONE,
    IADP_GUARD_PID,
    IADP_GUARD_LQR
};

typedef struct {
    int type;
    double takeover; /* as a share of the way from the setpoint to a state's limit */
    iadp_baseline_settings law;
} iadp_guard_settings;

typedef struct {
    double bandwidth; /* rad/s; NAN to find the plant's time scales from the data */
    double probe;     /* its full size, as a share of each input's range */
    iadp_guard_settings guard;
} iadp_plus_settings;

#endif
