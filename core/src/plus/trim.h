/* The constant input that brings the loop to rest as near the setpoint as the limits allow. */
#ifndef IADP_PLUS_TRIM_H
#define IADP_PLUS_TRIM_H

#include "iadp/controller.h"
#include "model.h"

/* The limits within which the policy keeps input j. */
double iadp_plus_input_low(const iadp_config *config, size_t j);
double iadp_plus_input_high(const iadp_config *config, size_t j);

/* Its scale: half the span between its limits, or beta if that is less. */
double iadp_plus_input_range(const iadp_config *config, size_t j);

/* Finds `trim` (m) for the loop u = trim - K e. Where inputs are to spare, it stays near `anchor`.
 * `patience` is the longest time in seconds over which a drift is followed. Returns by how many of
 * its ranges the worst input would have had to exceed its limits, or NAN if there is no answer. */
double iadp_plus_trim(const iadp_config *config, const plus_model *model, const double *K,
                      const double *anchor, double patience, double *trim);

#endif
