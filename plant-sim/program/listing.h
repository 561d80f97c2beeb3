/* What --list prints. */
#ifndef IADP_SIM_LISTING_H
#define IADP_SIM_LISTING_H

#include "iadp/json.h"

void sim_print_models(void);

/* `list` is as by iadp_sim_describe_options. */
void sim_print_options(const cJSON *list);

#endif
