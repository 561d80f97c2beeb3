/* The rank and smallest singular value of an experience buffer, found a few rotations at a time.
 * It works on a copy of the entries themselves: their Gram matrix would square the condition
 * number, and consecutive samples are nearly parallel. */
#ifndef IADP_PAPER_SPECTRUM_H
#define IADP_PAPER_SPECTRUM_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    size_t rank;
    double weakest;  /* the smallest singular value that counts towards the rank */
    double smallest; /* of all N; 0 with fewer entries than that */
} iadp_singular_values;

typedef struct {
    double *rows; /* the caller's; room for entries x N */
    size_t N, count, length;
    double scale;
    size_t a, b, sweeps; /* the next pair of rows, and the passes made over all pairs */
    bool rotated;        /* in this pass */
} iadp_spectrum;

/* Copies the first N numbers of each of `entries` rows, which are `width` apart. */
void iadp_spectrum_begin(iadp_spectrum *spectrum, const double *buffer, size_t entries,
                         size_t width, size_t N);

/* Tries at most this many pairs of rows. Returns true once it has written `result`. */
bool iadp_spectrum_advance(iadp_spectrum *spectrum, size_t pairs, iadp_singular_values *result);

#endif
