/* A model from a MuJoCo MJCF file. The state is the joints' positions, then their velocities, and
 * the inputs are the actuators' controls. */
#ifndef IADP_SIM_MJCF_H
#define IADP_SIM_MJCF_H

#include "model.h"

typedef struct sim_mjcf sim_mjcf;

/* Fails with the remedy if MuJoCo is not built in or not installed. */
sim_mjcf *sim_mjcf_load(const char *path, iadp_error *error);
void sim_mjcf_destroy(sim_mjcf *mjcf);

/* Simulators of this model share its scratch memory, so they must share a thread too. */
const sim_model *sim_mjcf_model(const sim_mjcf *mjcf);

#endif
