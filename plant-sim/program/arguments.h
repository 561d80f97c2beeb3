#ifndef IADP_SIM_ARGUMENTS_H
#define IADP_SIM_ARGUMENTS_H

#include "iadp/device.h"

#include <sys/types.h>

typedef struct {
    bool help, version, list, quiet;
    const char *model, *mjcf; /* at most one of them */
    const char *trace;
    pid_t parent;    /* or 0 */
    cJSON *defaults; /* an object of plant options */
    iadp_device_options device;
} sim_arguments;

/* The caller deletes `defaults`, even after a failure. */
bool sim_arguments_read(int argc, char **argv, sim_arguments *arguments, iadp_error *error);

void sim_print_usage(void);

#endif
