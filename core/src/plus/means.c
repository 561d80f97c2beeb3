#include "means.h"

#include "numbers.h"

void iadp_plus_means_add(plus_means *means, const plus_shape *shape, const double *entry,
                         double rate) {
    size_t width = plus_entry_width(shape);
    double weight = 1;
    for (size_t stage = 0; stage < PLUS_MEAN_STAGES; stage++) {
        double *mean = means->stages[stage];
        for (size_t k = 0; k < width; k++) {
            mean[k] += rate * (entry[k] - mean[k]);
        }
        mean[width] += rate * (weight - mean[width]);
        entry = mean;
        weight = mean[width];
    }
}

void iadp_plus_means_read(const plus_means *means, const plus_shape *shape, size_t depth,
                          double *entry) {
    size_t width = plus_entry_width(shape);
    const double *mean = means->stages[depth - 1];
    for (size_t k = 0; k < width; k++) {
        entry[k] = mean[width] > 0 ? mean[k] / mean[width] : 0;
    }
}

void iadp_plus_means_shift(plus_means *means, const plus_shape *shape, const double *shift) {
    for (size_t stage = 0; stage < PLUS_MEAN_STAGES; stage++) {
        double *mean = means->stages[stage];
        iadp_add_scaled(shape->n, -mean[plus_entry_width(shape)], shift, mean);
    }
}
