/* Settings of the paper's three controllers: iadp, zsadp and tadp. */
#ifndef IADP_PAPER_SETTINGS_H
#define IADP_PAPER_SETTINGS_H

#include "iadp/param.h"

enum {
    IADP_MAX_BUFFER = 1024
};

/* Which entry a full experience buffer gives up. */
typedef enum {
    IADP_REPLACE_OLDEST,
    IADP_REPLACE_FOR_RANK /* one whose loss raises the rank or the smallest singular value */
} iadp_replacement;

/* Where iadp takes the state's derivative from. */
typedef enum {
    IADP_DERIVATIVE_MEASURED, /* the sample's dx, and the difference where there is none */
    IADP_DERIVATIVE_DIFFERENCE,
    IADP_DERIVATIVE_FILTERED
} iadp_derivative_source;

typedef struct {
    iadp_basis basis;
    double weights[IADP_MAX_TERMS];                  /* N */
    double Gamma[IADP_MAX_TERMS * IADP_MAX_TERMS];   /* N x N */
    double g_bar[IADP_MAX_STATES * IADP_MAX_INPUTS]; /* n x m */
    double c_bar, k_c, k_e;
    int64_t buffer_size; /* IADP_INTEGER_UNSET to suit the basis */
    int64_t buffer_stride;
    int buffer_replacement; /* iadp_replacement */

    int derivative;         /* iadp: iadp_derivative_source */
    double derivative_time; /* iadp: s */
    double attenuation;     /* zsadp: the paper's gamma */
    double rho;             /* tadp */
    double d_bound;         /* tadp: the paper's d_M / |x| */
    double l_bound;         /* tadp: the paper's l_M / |x| */

    /* Set by iadp_config_inherit; the basis is empty otherwise. */
    iadp_basis inherited_basis;
    double inherited_weights[IADP_MAX_TERMS];
} iadp_paper_settings;

#endif
