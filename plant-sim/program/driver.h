/* A simulator behind the same driver interface that hardware has. */
#ifndef IADP_SIM_DRIVER_H
#define IADP_SIM_DRIVER_H

#include "iadp/device.h"
#include "model.h"
#include "trace.h"

typedef struct {
    const sim_model *model;
    const cJSON *defaults; /* options that a run may override */
    bool quiet;

    cJSON *described_options; /* with those defaults */
    iadp_sim *sim;            /* of the latest run; before any, the default one */
    double arrival;           /* of the next write, as a fraction of the period */
    sim_trace trace;
} sim_service;

/* Set the first three members and zero the rest. Close it whether or not it opened. */
bool sim_service_open(sim_service *service, const char *trace_path, iadp_error *error);
void sim_service_close(sim_service *service);

iadp_driver sim_service_driver(sim_service *service);

#endif
