/* Settings of the paper's three controllers: iadp, zsadp and tadp. */
#ifndef IADP_PAPER_SETTINGS_H
#define IADP_PAPER_SETTINGS_H

#include "iadp/param.h"

typedef struct {
    iadp_basis basis;
    double weights[IADP_MAX_TERMS];                  /* N */
    double Gamma[IADP_MAX_TERMS * IADP_MAX_TERMS];   /* N x N */
    double g_bar[IADP_MAX_STATES * IADP_MAX_INPUTS]; /* n x m */
} iadp_paper_settings;

#endif
