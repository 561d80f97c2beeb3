#include "iadp/plant.h"

#include "numbers.h"

void iadp_state_difference(const iadp_plant *plant, const double *a, const double *b,
                           double *difference) {
    for (size_t i = 0; i < plant->n; i++) {
        double d = a[i] - b[i];
        if (plant->wrap[i] && fabs(d) > IADP_PI) {
            d -= 2 * IADP_PI * floor(d / (2 * IADP_PI) + 0.5);
        }
        difference[i] = d;
    }
}
