#include "mjcf.h"

#include "engine.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef char name_text[IADP_NAME_CAPACITY];

struct sim_mjcf {
    sim_engine engine;
    sim_model model;
    name_text names[IADP_MAX_STATES + IADP_MAX_INPUTS];
    size_t name_count;
};

static bool is_taken(const sim_mjcf *mjcf, const char *name) {
    for (size_t k = 0; k < mjcf->name_count; k++) {
        if (strcmp(mjcf->names[k], name) == 0) {
            return true;
        }
    }
    return false;
}

/* Signals become columns, so each needs a name of its own. MJCF lets an actuator share its
 * joint's, and lets either go without. */
static const char *add_name(sim_mjcf *mjcf, const char *given, const char *kind, size_t index,
                            const char *suffix) {
    char *name = mjcf->names[mjcf->name_count];
    if (given[0] == '\0' || strlen(given) >= IADP_NAME_CAPACITY - 32) {
        snprintf(name, IADP_NAME_CAPACITY, "%s_%zu", kind, index + 1);
    } else {
        snprintf(name, IADP_NAME_CAPACITY, "%s%s", given, suffix);
    }
    const size_t length = strlen(name);
    for (size_t number = index + 1; is_taken(mjcf, name); number++) {
        snprintf(name + length, IADP_NAME_CAPACITY - length, "_%s_%zu", kind, number);
    }
    mjcf->name_count++;
    return name;
}

static bool add_joint(sim_mjcf *mjcf, size_t i, iadp_error *error) {
    const mjModel *source = mjcf->engine.model;
    const char *name = add_name(mjcf, source->names + source->name_jntadr[i], "joint", i, "");
    const bool hinge = source->jnt_type[i] == mjJNT_HINGE;
    if (!hinge && source->jnt_type[i] != mjJNT_SLIDE) {
        return iadp_fail(error, "%s is a ball or free joint; use only hinge and slide joints",
                         name);
    }
    const bool keyed = source->nkey > 0, limited = source->jnt_limited[i];
    mjcf->model.states[i] = (sim_state){.name = name,
                                        .unit = hinge ? "rad" : "m",
                                        .quantity = hinge ? SIM_ANGLE : SIM_DISTANCE,
                                        .start = keyed ? source->key_qpos[i] : source->qpos0[i],
                                        .min = limited ? source->jnt_range[2 * i] : 0,
                                        .max = limited ? source->jnt_range[2 * i + 1] : 0};
    mjcf->model.states[(size_t)source->njnt + i] =
        (sim_state){.name = add_name(mjcf, name, "velocity", i, hinge ? "_rate" : "_velocity"),
                    .unit = hinge ? "rad/s" : "m/s",
                    .quantity = SIM_VELOCITY,
                    .of = i,
                    .start = keyed ? source->key_qvel[i] : 0};
    return true;
}

/* Only a plain, ungeared motor's control has a unit that the file reveals. */
static const char *control_unit(const mjModel *source, size_t j) {
    if (source->actuator_trntype[j] != mjTRN_JOINT || source->actuator_dyntype[j] != mjDYN_NONE ||
        source->actuator_biastype[j] != mjBIAS_NONE || source->actuator_gear[6 * j] != 1 ||
        source->actuator_gainprm[mjNGAIN * j] != 1) {
        return "";
    }
    return source->jnt_type[source->actuator_trnid[2 * j]] == mjJNT_HINGE ? "N m" : "N";
}

static bool add_actuator(sim_mjcf *mjcf, size_t j, iadp_error *error) {
    const mjModel *source = mjcf->engine.model;
    const char *name = add_name(mjcf, source->names + source->name_actuatoradr[j], "input", j, "");
    const double *range = &source->actuator_ctrlrange[2 * j];
    if (!(range[0] < range[1] && isfinite(range[1] - range[0]))) {
        return iadp_fail(error,
                         "the actuator %s has no limits; give it ctrllimited=\"true\" and a "
                         "ctrlrange, such as \"-1 1\"",
                         name);
    }
    mjcf->model.inputs[j] = (sim_input){name, control_unit(source, j), range[0], range[1]};
    return true;
}

static bool check_size(const mjModel *source, iadp_error *error) {
    if (source->njnt < 1 || source->njnt > IADP_MAX_STATES / 2) {
        return iadp_fail(error, "the model must have 1 to %d joints, not %d", IADP_MAX_STATES / 2,
                         source->njnt);
    }
    if (source->nu < 1 || source->nu > IADP_MAX_INPUTS || source->na > IADP_MAX_INPUTS) {
        return iadp_fail(error, "the model must have 1 to %d actuators, not %d", IADP_MAX_INPUTS,
                         source->nu);
    }
    if (!(source->opt.timestep > 0 && isfinite(source->opt.timestep))) {
        return iadp_fail(error, "the model's timestep must be above 0, not %g",
                         source->opt.timestep);
    }
    return true;
}

static bool build_model(sim_mjcf *mjcf, iadp_error *error) {
    const mjModel *source = mjcf->engine.model;
    if (!check_size(source, error)) {
        return false;
    }
    mjcf->model = (sim_model){
        .name = source->names[0] != '\0' ? source->names : "mjcf", /* the first is the model's */
        .summary = "A model from an MJCF file, simulated by MuJoCo.",
        .n = 2 * (size_t)source->njnt,
        .m = (size_t)source->nu,
        .hidden = (size_t)source->na,
        .period = source->opt.timestep,
        .duration = 10,
        .max_step = source->opt.timestep,
        .engine = &mjcf->engine,
        .derivative = sim_engine_derivative,
        .start_hidden = sim_engine_start_hidden,
        .step = sim_engine_step,
    };
    bool built = true;
    for (size_t i = 0; built && i < (size_t)source->njnt; i++) {
        built = add_joint(mjcf, i, error);
    }
    for (size_t j = 0; built && j < mjcf->model.m; j++) {
        built = add_actuator(mjcf, j, error);
    }
    return built;
}

sim_mjcf *sim_mjcf_load(const char *path, iadp_error *error) {
    sim_mjcf *mjcf = calloc(1, sizeof *mjcf);
    if (mjcf == NULL) {
        iadp_fail(error, "there is not enough memory to load %s", path);
        return NULL;
    }
    if (!sim_engine_open(&mjcf->engine, path, error) || !build_model(mjcf, error)) {
        sim_mjcf_destroy(mjcf);
        return NULL;
    }
    return mjcf;
}

void sim_mjcf_destroy(sim_mjcf *mjcf) {
    if (mjcf != NULL) {
        sim_engine_close(&mjcf->engine);
        free(mjcf);
    }
}

const sim_model *sim_mjcf_model(const sim_mjcf *mjcf) {
    return &mjcf->model;
}
