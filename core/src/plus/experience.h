/* The replay buffer: smoothed rows from which the nonlinear part is learned. When it is full, rows
 * near the setpoint give way first, since they teach that part least. */
#ifndef IADP_PLUS_EXPERIENCE_H
#define IADP_PLUS_EXPERIENCE_H

#include "model.h"

#include <stdint.h>

enum {
    PLUS_EXPERIENCE = 256
};

typedef struct {
    uint64_t random;
    size_t count;
    double entries[PLUS_EXPERIENCE][PLUS_MAX_ENTRY];

    size_t length, filled; /* rows in the window that is being averaged */
    double sum[PLUS_MAX_ENTRY], weight;
} plus_experience;

void iadp_plus_experience_clear(plus_experience *experience);

/* The next row does not follow from the last. */
void iadp_plus_experience_break(plus_experience *experience);

/* Takes a row in the form of an entry. `length` rows make the next entry, and `spread` (n) has the
 * variances by which distance is measured. */
void iadp_plus_experience_add(plus_experience *experience, const plus_shape *shape,
                              const double *entry, size_t length, const double *spread);

#endif
