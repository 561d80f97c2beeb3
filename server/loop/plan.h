/* Everything that a run needs, checked and with every default filled in. */
#ifndef SERVER_LOOP_PLAN_H
#define SERVER_LOOP_PLAN_H

#include "iadp/controller.h"
#include "iadp/protocol.h"
#include "iadp/supervisor.h"

typedef struct {
    int clock;       /* an iadp_clock */
    double period;   /* s */
    double duration; /* s; 0 runs until stopped */
    int64_t seed;
    int64_t attempts;
    double watchdog; /* s */
    iadp_limits limits;
} run_settings;

typedef struct {
    cJSON *spec;                  /* the request, complete */
    iadp_description description; /* with the run's period and limits */
    run_settings settings;
    double *inherited; /* knowledge, from `from_run` */
    size_t inherited_count;
    iadp_config config;
} run_plan;

void plan_destroy(run_plan *plan);

iadp_knowledge plan_inherited(const run_plan *plan);

/* A controller, with the memory that it lives in. Creating one fails only for want of that. */
typedef struct {
    iadp_controller *controller;
    void *memory;
} owned_controller;

bool plan_create_controller(const run_plan *plan, owned_controller *owned);
void plan_destroy_controller(owned_controller *owned);

#endif
