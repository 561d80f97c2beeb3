/* What a controller may know of a plant, and what it measures each period.
 *
 * Throughout the library, a matrix is packed by rows at its real size: entry (i, j) of an n x m
 * matrix is at [i * m + j], whatever the capacity of the array that holds it. */
#ifndef IADP_PLANT_H
#define IADP_PLANT_H

#include <stdbool.h>
#include <stddef.h>

enum {
    IADP_MAX_STATES = 16,
    IADP_MAX_INPUTS = 8,
    IADP_MAX_TERMS = 256
};

typedef struct {
    size_t n;                       /* states */
    size_t m;                       /* inputs */
    double period;                  /* s */
    double x_min[IADP_MAX_STATES];  /* n, trip limits; -INFINITY where there is none */
    double x_max[IADP_MAX_STATES];  /* n, +INFINITY where there is none */
    bool wrap[IADP_MAX_STATES];     /* n, angles that wrap at +-pi */
    double u_min[IADP_MAX_INPUTS];  /* m, finite */
    double u_max[IADP_MAX_INPUTS];  /* m, finite */
    double u_safe[IADP_MAX_INPUTS]; /* m, where the actuator goes when anything fails */
} iadp_plant;

/* What a simulator can tell of its own physics. Only the model-based baselines receive it. */
typedef struct {
    bool has_linearisation;
    double A[IADP_MAX_STATES * IADP_MAX_STATES]; /* n x n, about the equilibrium */
    double B[IADP_MAX_STATES * IADP_MAX_INPUTS]; /* n x m */
    bool offers_terms;                           /* samples can carry iadp_model_terms */
} iadp_model;

/* The nominal dx = f(x) + g(x) u + k(x) d at a sample's measured state, for a scalar d. */
typedef struct {
    double f[IADP_MAX_STATES];                   /* n */
    double g[IADP_MAX_STATES * IADP_MAX_INPUTS]; /* n x m */
    double k[IADP_MAX_STATES];                   /* n */
} iadp_model_terms;

typedef struct {
    double t;                  /* s; it advances, by several periods where samples were lost */
    double x[IADP_MAX_STATES]; /* n */
    double u[IADP_MAX_INPUTS]; /* m, the input really in force over the period ending at t */
    bool has_dx;
    double dx[IADP_MAX_STATES]; /* n, the measured derivative under u */
    bool has_terms;
    iadp_model_terms terms;
} iadp_sample;

/* difference = a - b, taking the short way round for the angles that wrap. */
void iadp_state_difference(const iadp_plant *plant, const double *a, const double *b,
                           double *difference);

#endif
