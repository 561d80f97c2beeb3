/* What the C kit and the serial bridge share. */
#ifndef IADP_LINK_RIG_PROGRAM_H
#define IADP_LINK_RIG_PROGRAM_H

#include "iadp/device.h"
#include "iadp/rig.h"
#include "rig/rates.h"

/* Turns a rig's table into a description, and sets up its derived rates. */
bool iadp_rig_describe(const iadp_rig *rig, iadp_description *description, iadp_rates *rates,
                       iadp_error *error);

/* A rig takes no options, and a mistyped setting must not be ignored. */
bool iadp_rig_refuse_options(const cJSON *options, iadp_error *error);

/* A driver's `notice`, which logs to stderr, and prints the endpoint on stdout. */
void iadp_rig_log(void *user, iadp_device_event event, const char *text);

extern const char iadp_rig_default_bind[];

#endif
