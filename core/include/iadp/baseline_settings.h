/* Settings of the conventional controllers, lqr and pid. */
#ifndef IADP_BASELINE_SETTINGS_H
#define IADP_BASELINE_SETTINGS_H

#include "iadp/plant.h"

/* Give either the gain, or A and B; what is not given starts with NAN. */
typedef struct {
    double gain[IADP_MAX_INPUTS * IADP_MAX_STATES]; /* m x n */
    double A[IADP_MAX_STATES * IADP_MAX_STATES];    /* n x n */
    double B[IADP_MAX_STATES * IADP_MAX_INPUTS];    /* n x m */

    /* Completing the settings gives these. */
    double K[IADP_MAX_INPUTS * IADP_MAX_STATES]; /* m x n, the gain in use */
    double P[IADP_MAX_STATES * IADP_MAX_STATES]; /* n x n, the value; zero without a model */
} iadp_lqr_settings;

typedef struct {
    double kp[IADP_MAX_INPUTS * IADP_MAX_STATES]; /* m x n */
    double ki[IADP_MAX_INPUTS * IADP_MAX_STATES]; /* m x n */
    double kd[IADP_MAX_INPUTS * IADP_MAX_STATES]; /* m x n */
    double derivative_time;                       /* s, the time constant of its filter */
} iadp_pid_settings;

typedef struct {
    iadp_lqr_settings lqr;
    iadp_pid_settings pid;
    double trim[IADP_MAX_INPUTS]; /* m, the input at the setpoint */
} iadp_baseline_settings;

#endif
