/* Running means of entries, from low-pass filters in series. Their weights fade in and out
 * smoothly, so that they average the noise out of dx/dt too. */
#ifndef IADP_PLUS_MEANS_H
#define IADP_PLUS_MEANS_H

#include "model.h"

enum {
    PLUS_MEAN_STAGES = 4
};

/* It starts as all zeros. Each stage has an entry and then the sum of its weights. */
typedef struct {
    double stages[PLUS_MEAN_STAGES][PLUS_MAX_ENTRY + 1];
} plus_means;

/* Each stage moves by the share `rate` towards the one before. */
void iadp_plus_means_add(plus_means *means, const plus_shape *shape, const double *entry,
                         double rate);

/* Writes the entry that has passed `depth` filters; zeros if there has been none. */
void iadp_plus_means_read(const plus_means *means, const plus_shape *shape, size_t depth,
                          double *entry);

/* The setpoint has moved by `shift` (n). */
void iadp_plus_means_shift(plus_means *means, const plus_shape *shape, const double *shift);

#endif
