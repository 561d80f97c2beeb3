/* Turns samples, however they are spaced, into evenly spaced rows. Each row is a weighted mean of
 * the intervals that it overlaps, so a linear model that holds for those holds for it. */
#ifndef IADP_PLUS_ROWS_H
#define IADP_PLUS_ROWS_H

#include "model.h"

typedef struct {
    /* Holds x and dx/dt back by a row, so that the taps also reach an input that is logged late. */
    bool holds_back;
    bool holding;
    double held[2 * IADP_MAX_STATES];

    bool started;
    double t, measured[IADP_MAX_STATES]; /* of the last sample */
    double unwrapped[IADP_MAX_STATES];

    /* The last interval, as x, dx/dt and u, and how many rows' worth of it are still unused. */
    double interval[2 * IADP_MAX_STATES + IADP_MAX_INPUTS];
    double unused;
    double partial[2 * IADP_MAX_STATES + IADP_MAX_INPUTS];
    double filled;

    double row[PLUS_MAX_WIDTH];

    /* A sensor that repeats a reading exactly is taken to count in its smallest step. */
    bool repeats[IADP_MAX_STATES];
    double smallest_step[IADP_MAX_STATES];
} plus_rows;

/* The next sample does not follow from the last. */
void iadp_plus_rows_break(plus_rows *rows);

/* Returns false if the sample starts afresh: it is the first, or follows too long a gap. */
bool iadp_plus_rows_add(plus_rows *rows, const plus_shape *shape, const iadp_plant *plant,
                        const iadp_sample *sample);

/* The next row that the samples so far complete, or NULL. */
const double *iadp_plus_rows_next(plus_rows *rows, const plus_shape *shape);

/* The resolution of state i, or 0 if it shows none. */
double iadp_plus_rows_quantum(const plus_rows *rows, size_t i);

#endif
