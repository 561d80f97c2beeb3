/* Seeded random linear plants, as options of the `linear` model. */
#ifndef IADP_TESTS_PLUS_RANDOM_PLANT_H
#define IADP_TESTS_PLUS_RANDOM_PLANT_H

#include "rig.h"

typedef struct {
    size_t n, m;       /* 0 draws 2 to 8 states, and 1 to 3 inputs */
    double speed;      /* multiplies A and B; 0 stands for 1 */
    double period;     /* 0 for the model's own */
    double duration;   /* for which LQR must hold it */
    const char *extra; /* more options, such as "'noise':0.01" */
} plant_family;

typedef struct {
    size_t n, m;
    double A[IADP_MAX_STATES * IADP_MAX_STATES], B[IADP_MAX_STATES * IADP_MAX_INPUTS];
    char options[16384];
    rig_spec spec; /* it points into this struct */
} random_plant;

/* Entries of A and B are standard normal, and those of the start have a deviation of 0.1. States
 * trip at 10 and inputs end at 10. It draws until the plant is unstable and LQR holds it. */
void random_plant_draw(random_plant *plant, const plant_family *family, uint64_t seed);

/* From 0 to 1, and standard normal. */
double random_uniform(uint64_t *state);
double random_normal(uint64_t *state);

#endif
