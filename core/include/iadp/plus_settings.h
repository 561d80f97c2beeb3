/* Settings of iadp-plus. */
#ifndef IADP_PLUS_SETTINGS_H
#define IADP_PLUS_SETTINGS_H

typedef struct {
    double bandwidth; /* rad/s; NAN to choose it from the period */
} iadp_plus_settings;

#endif
