/* What a model tells the simulator: its signals, its parameters and its equations. */
#ifndef IADP_SIM_MODEL_H
#define IADP_SIM_MODEL_H

#include "iadp/param.h"
#include "iadp/sim.h"

#include <math.h>

enum {
    SIM_MAX_ORDER = IADP_MAX_STATES + IADP_MAX_INPUTS, /* measured and hidden states */
    SIM_MAX_PARAMS = 12,
    SIM_MAX_VALUES = IADP_MAX_STATES * (IADP_MAX_STATES + IADP_MAX_INPUTS)
};

typedef enum {
    SIM_OTHER,
    SIM_ANGLE,
    SIM_DISTANCE,
    SIM_VELOCITY
} sim_quantity;

typedef struct {
    const char *name, *unit;
    sim_quantity quantity;
    size_t of; /* for a velocity, the index of its position */
    double start;
    double min, max;          /* trip limits; none if they are equal */
    double noise, resolution; /* of the sensor that the model comes with */
} sim_state;

typedef struct {
    const char *name, *unit;
    double min, max;
} sim_input;

/* Everything that the equations depend on, besides the state and the input. */
typedef struct {
    size_t n, m;
    double t;     /* s, the middle of the period: whatever switches does so between periods */
    void *engine; /* the model's own, if it has one */
    int scenario;
    double scenario_noise;
    double values[SIM_MAX_VALUES]; /* physical parameters, which may change during a run */
} sim_physics;

/* A table entry for the physical parameter at values[index]. */
#define SIM_PARAMETER(index, name_, unit_, initial_, range_, help_)                               \
    {                                                                                             \
        .name = (name_), .unit = (unit_), .help = (help_), .kind = IADP_PARAM_NUMBER,             \
        .offset = offsetof(sim_physics, values[index]), .range = (range_), .initial = (initial_), \
        .advanced = true                                                                          \
    }

typedef struct sim_model {
    const char *name, *summary;
    size_t n, m;
    size_t hidden; /* unmeasured states, which follow the measured ones in x */
    sim_state states[IADP_MAX_STATES];
    sim_input inputs[IADP_MAX_INPUTS];
    double period, duration; /* s, that suit the model */
    double max_step;         /* s, of the integrator; stiff parameters shorten it further */
    bool sends_dx;
    const iadp_param *params; /* within sim_physics; or NULL */
    void *engine;

    void (*derivative)(const sim_physics *physics, const double *x, const double *u, double *dx);

    /* The rest is optional. */

    /* Sizes a model that takes its dimensions from the options, and sets its default values. */
    bool (*shape)(struct sim_model *model, const cJSON *options, sim_physics *physics,
                  iadp_error *error);
    /* Refuses parameters that are each in range, but impossible together. */
    bool (*check)(const sim_physics *physics, iadp_error *error);
    /* Sets the hidden states at the start, given the measured ones. Otherwise they are 0. */
    void (*start_hidden)(const sim_physics *physics, double *x);
    /* Advances x by h seconds in place of RK4. Returns false if that fails. */
    bool (*step)(const sim_physics *physics, double h, const double *u, double *x);
    /* Gives A and B in place of the Jacobians at the origin. */
    void (*linearise)(const sim_physics *physics, double *A, double *B);
    /* The nominal model, for the model-based baselines. */
    void (*terms)(const double *x, iadp_model_terms *terms);
    /* The scenario's sensor noise: returns its standard deviation, and gives when it is on. */
    double (*noise_burst)(const sim_physics *physics, double *from, double *until);
    const double *g_bar; /* n x m, in place of the linearisation's B */
} sim_model;

/* As iadp_sim_create, for any model. What `model` points to must outlive the simulator. */
iadp_sim *sim_create(const sim_model *model, const cJSON *options, iadp_error *error);

/* The built-in model of that name; or NULL, with an error that lists them. */
const sim_model *sim_find_model(const char *name, iadp_error *error);

/* dx = A x + B u */
void sim_linear_derivative(size_t n, size_t m, const double *A, const double *B, const double *x,
                           const double *u, double *dx);

/* 1 in the first half of each cycle, and -1 in the second. */
static inline double sim_square_wave(double t, double cycle) {
    const double cycles = t / cycle;
    return cycles - floor(cycles) < 0.5 ? 1 : -1;
}

/* Solves [a b; b c] solution = right, as for the accelerations of two coupled bodies. */
static inline void sim_solve_symmetric(double a, double b, double c, const double right[2],
                                       double solution[2]) {
    const double determinant = a * c - b * b;
    solution[0] = (c * right[0] - b * right[1]) / determinant;
    solution[1] = (a * right[1] - b * right[0]) / determinant;
}

#endif
