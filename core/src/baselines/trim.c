#include "baselines/laws.h"

bool iadp_trim_complete(iadp_baseline_settings *settings, const iadp_config *config,
                        iadp_error *error) {
    const iadp_plant *plant = &config->plant;
    bool unset = isnan(settings->trim[0]);
    for (size_t j = 0; j < plant->m; j++) {
        double trim = unset ? plant->u_safe[j] : settings->trim[j];
        double low = fmax(plant->u_min[j], -config->objective.beta[j]);
        double high = fmin(plant->u_max[j], config->objective.beta[j]);
        if (trim < low || trim > high) {
            return iadp_fail_field(error, "trim",
                                   "is %g for input %zu, but its limits and beta allow only %g to "
                                   "%g",
                                   trim, j + 1, low, high);
        }
        settings->trim[j] = trim;
    }
    return true;
}
