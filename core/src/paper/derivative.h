/* The time-delay estimate: the state's last derivative, and the input that it was under. */
#ifndef IADP_PAPER_DERIVATIVE_H
#define IADP_PAPER_DERIVATIVE_H

#include "iadp/paper_settings.h"

/* It starts, and restarts, as all zeros. */
typedef struct {
    double dx[IADP_MAX_STATES]; /* n, the paper's dx_0/dt */
    double u[IADP_MAX_INPUTS];  /* m, the paper's u_0 */
    bool known;                 /* these two are */
    bool started;
    double last_t;
    double last_x[IADP_MAX_STATES];
} iadp_derivative;

/* Takes every sample, once. False at the first, if the derivative has to be a difference. */
bool iadp_derivative_update(iadp_derivative *estimate, const iadp_paper_settings *settings,
                            const iadp_plant *plant, const iadp_sample *sample);

#endif
