/* A controller on a simulated plant, stepped as the server steps it, without the socket. */
#ifndef IADP_TESTS_PLUS_RIG_H
#define IADP_TESTS_PLUS_RIG_H

#include "iadp/controller.h"
#include "iadp/sim.h"
#include "iadp/supervisor.h"

typedef struct rig rig;

/* In the JSON texts, single quotes stand for double ones. Zeros and NULLs take defaults. */
typedef struct {
    const char *model, *options;
    const char *type, *settings; /* iadp-plus by default */
    uint64_t seed;
    double period;
    const rig *from; /* starts from what that one has learned */

    /* The controller sees each state and input multiplied by these. Q, R and the setpoint are given
     * in the plant's units and converted, so the problem stays the same. */
    const double *state_units, *input_units;
    double slew;     /* of every input, per second */
    double lateness; /* as in real time: the share of a period before a command acts */
    bool frozen;
    bool no_limits;    /* the description hides the trip limits */
    bool reports_last; /* the samples give the last command rather than the mean input */
} rig_spec;

struct rig {
    rig_spec spec;
    iadp_sim *sim;
    iadp_config *config;
    iadp_controller *controller;
    iadp_supervisor supervisor;
    iadp_metrics metrics;
    iadp_plant plant;                /* with the trip limits */
    iadp_sample sample;              /* the last one; t runs on across attempts */
    double truth[IADP_MAX_STATES];   /* in the controller's units */
    double command[IADP_MAX_INPUTS]; /* the last one */
    double began, elapsed;           /* s: when this attempt began, and its time so far */
    uint64_t steps;
    int attempts;
};

/* The first gives NULL and the cause if the spec is refused; the second then aborts. */
rig *rig_try(const rig_spec *spec, iadp_error *error);
rig *rig_open(const rig_spec *spec);
void rig_close(rig *self);

/* Takes one period. False if the attempt has faulted. */
bool rig_step(rig *self);

/* Goes on with this attempt until its time is `until`. False if it has faulted. */
bool rig_run(rig *self, double until);

/* Begins the next attempt. */
bool rig_restart(rig *self);

/* Runs until an attempt lasts `duration`. False if none of `attempts` does. */
bool rig_attempt(rig *self, double duration, int attempts);

/* The cost of one attempt, or infinity if it faults. */
double rig_cost(const rig_spec *spec, double duration);

iadp_report rig_report(const rig *self);

/* What the controller has learned, for the caller to free. */
double *rig_knowledge(const rig *self, size_t *count);

#endif
