/* Describing, completing and storing the settings of the paper's controllers. */
#ifndef IADP_PAPER_SETTINGS_PRIVATE_H
#define IADP_PAPER_SETTINGS_PRIVATE_H

#include "iadp/controller.h"

extern const iadp_param iadp_iadp_params[];
extern const iadp_param iadp_zsadp_params[];
extern const iadp_param iadp_tadp_params[];

void iadp_paper_defaults(iadp_config *config);
size_t iadp_paper_terms(const iadp_config *config);
bool iadp_paper_complete(iadp_config *config, const iadp_model *model, iadp_error *error);

/* Their own part of the knowledge is, in order: its version, N, the weights (N), the exponents
 * (N x n), and for iadp alone g_bar (n x m). */
size_t iadp_paper_stored_count(const iadp_config *config);
void iadp_paper_store(const iadp_config *config, const double *weights, double *own);
const double *iadp_paper_stored_weights(iadp_knowledge own);
bool iadp_paper_inherit(iadp_config *config, iadp_knowledge own, iadp_error *error);

#endif
