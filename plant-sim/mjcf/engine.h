/* MuJoCo as a model's equations. The library is opened only when a file asks for it, so built-in
 * models start without it, and need not have it installed. */
#ifndef IADP_SIM_ENGINE_H
#define IADP_SIM_ENGINE_H

#include "model.h"

#include <mujoco/mujoco.h>

typedef struct {
    __typeof__(&mj_loadXML) load;
    __typeof__(&mj_deleteModel) delete_model;
    __typeof__(&mj_makeData) make_data;
    __typeof__(&mj_deleteData) delete_data;
    __typeof__(&mj_forward) forward;
    __typeof__(&mj_step) step;
    mjModel *model;
    mjData *scratch; /* keeps nothing from one call to the next */
} sim_engine;

/* Close a zeroed engine whether or not it opened. */
bool sim_engine_open(sim_engine *engine, const char *path, iadp_error *error);
void sim_engine_close(sim_engine *engine);

/* A sim_model's functions, for x = [qpos, qvel, act]. */
void sim_engine_derivative(const sim_physics *physics, const double *x, const double *u,
                           double *dx);
bool sim_engine_step(const sim_physics *physics, double h, const double *u, double *x);
void sim_engine_start_hidden(const sim_physics *physics, double *x);

#endif
