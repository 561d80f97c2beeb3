#ifndef IADP_SIM_DESCRIPTION_H
#define IADP_SIM_DESCRIPTION_H

#include "options.h"

/* Describes the model as the options make it at t = 0, and gives its nominal g_bar (n x m). */
void sim_describe(const sim_model *model, const sim_options *options, iadp_description *description,
                  double *g_bar);

#endif
