/* The paper's time-delay increments, taken at every time scale at once.
 *
 * Level 0 is the difference of two rows. Each further level smooths the one below and keeps every
 * second value. Loads cancel in all of them; slow drift and nonlinearity spoil only the coarse
 * levels, and sensor noise only the fine ones. */
#ifndef IADP_PLUS_INCREMENTS_H
#define IADP_PLUS_INCREMENTS_H

#include "model.h"

typedef struct {
    bool started;
    double last_row[PLUS_MAX_WIDTH];
    size_t count[PLUS_LEVELS];
    double recent[PLUS_LEVELS][4][PLUS_MAX_WIDTH];
} plus_increments;

/* The next row does not follow from the last. */
void iadp_plus_increments_break(plus_increments *increments);

/* Takes a row, and writes the levels that have a new increment; returns how many. There are two at
 * most, since the coarse levels take turns. */
size_t iadp_plus_increments_add(plus_increments *increments, size_t width, const double *row,
                                size_t levels[2]);

const double *iadp_plus_increments_newest(const plus_increments *increments, size_t level);

#endif
