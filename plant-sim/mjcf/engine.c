#include "engine.h"

#include <dlfcn.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* MuJoCo's own handlers write a log into the working folder, and wait for a key after an error. */
static void on_warning(const char *message) {
    fprintf(stderr, "MuJoCo: %s\n", message);
}

static void on_error(const char *message) {
    on_warning(message);
    exit(EXIT_FAILURE); /* MuJoCo does not allow this handler to return */
}

/* ISO C has no cast from dlsym's result to a function pointer. */
static bool find(void *library, const char *name, void *pointer) {
    void *symbol = dlsym(library, name);
    memcpy(pointer, &symbol, sizeof symbol);
    return symbol != NULL;
}

static bool open_library(sim_engine *engine, iadp_error *error) {
    void *library = dlopen(IADP_MUJOCO_LIBRARY, RTLD_NOW | RTLD_NODELETE);
    void (**warning_handler)(const char *) = NULL;
    void (**error_handler)(const char *) = NULL;
    if (library == NULL || !find(library, "mj_loadXML", &engine->load) ||
        !find(library, "mj_deleteModel", &engine->delete_model) ||
        !find(library, "mj_makeData", &engine->make_data) ||
        !find(library, "mj_deleteData", &engine->delete_data) ||
        !find(library, "mj_forward", &engine->forward) ||
        !find(library, "mj_step", &engine->step) ||
        !find(library, "mju_user_warning", &warning_handler) ||
        !find(library, "mju_user_error", &error_handler)) {
        return iadp_fail(error, "cannot open MuJoCo (%s); install libmujoco-dev", dlerror());
    }
    *warning_handler = on_warning;
    *error_handler = on_error;
    return true;
}

/* MuJoCo's messages run over several lines. */
static void join_lines(char *text) {
    for (char *end = strchr(text, '\n'); end != NULL; end = strchr(end + 1, '\n')) {
        *end = end[1] == '\0' ? '\0' : ' ';
    }
}

bool sim_engine_open(sim_engine *engine, const char *path, iadp_error *error) {
    if (access(path, R_OK) != 0) {
        return iadp_fail(error, "cannot read %s: %s", path, strerror(errno));
    }
    if (!open_library(engine, error)) {
        return false;
    }
    char reason[sizeof error->message] = "";
    engine->model = engine->load(path, NULL, reason, sizeof reason);
    if (engine->model == NULL) {
        join_lines(reason);
        return iadp_fail(error, "MuJoCo cannot load %s: %s", path, reason);
    }
    /* The drive limits the input before gain and loads act on it, so MuJoCo must not clamp it
     * again. A warm start would make a step depend on whatever was computed before it. */
    engine->model->opt.disableflags |= mjDSBL_CLAMPCTRL | mjDSBL_WARMSTART;
    engine->scratch = engine->make_data(engine->model);
    return true;
}

void sim_engine_close(sim_engine *engine) {
    if (engine->scratch != NULL) {
        engine->delete_data(engine->scratch);
    }
    if (engine->model != NULL) {
        engine->delete_model(engine->model);
    }
}

static void copy(double *to, const double *from, int count) {
    for (int i = 0; i < count; i++) {
        to[i] = from[i];
    }
}

static void set_state(const sim_engine *engine, const double *x, const double *u) {
    const mjModel *model = engine->model;
    mjData *data = engine->scratch;
    copy(data->qpos, x, model->nv);
    copy(data->qvel, x + model->nv, model->nv);
    copy(data->act, x + 2 * model->nv, model->na);
    copy(data->ctrl, u, model->nu);
}

static void join(const mjModel *model, const double *positions, const double *velocities,
                 const double *activations, double *x) {
    copy(x, positions, model->nv);
    copy(x + model->nv, velocities, model->nv);
    copy(x + 2 * model->nv, activations, model->na);
}

void sim_engine_derivative(const sim_physics *physics, const double *x, const double *u,
                           double *dx) {
    const sim_engine *engine = physics->engine;
    mjData *data = engine->scratch;
    set_state(engine, x, u);
    engine->forward(engine->model, data);
    join(engine->model, data->qvel, data->qacc, data->act_dot, dx);
}

/* When a simulation blows up, MuJoCo counts a warning and carries on from its initial pose. */
static bool blew_up(mjData *data) {
    bool any = false;
    for (int kind = mjWARN_BADQPOS; kind <= mjWARN_BADCTRL; kind++) {
        any = any || data->warning[kind].number > 0;
        data->warning[kind].number = 0;
    }
    return any;
}

bool sim_engine_step(const sim_physics *physics, double h, const double *u, double *x) {
    const sim_engine *engine = physics->engine;
    mjData *data = engine->scratch;
    const double timestep = engine->model->opt.timestep;
    set_state(engine, x, u);
    engine->model->opt.timestep = h;
    engine->step(engine->model, data);
    engine->model->opt.timestep = timestep;
    join(engine->model, data->qpos, data->qvel, data->act, x);
    return !blew_up(data);
}

void sim_engine_start_hidden(const sim_physics *physics, double *x) {
    const mjModel *model = ((const sim_engine *)physics->engine)->model;
    if (model->nkey > 0) {
        copy(x + physics->n, model->key_act, model->na);
    }
}
