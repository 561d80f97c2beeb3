/* How long the process serves: until a signal asks it to end, or its parent has ended. */
#ifndef IADP_SIM_LIFETIME_H
#define IADP_SIM_LIFETIME_H

#include "iadp/device.h"

#include <sys/types.h>

/* `parent` is a process id or 0. Call it before any other thread exists. */
bool sim_serve(const iadp_driver *driver, const iadp_device_options *options, pid_t parent,
               iadp_error *error);

#endif
