/* All that the increments have shown, as sums of their products. There is a cell of sums for each
 * level in each of three epochs, so that the fit can give each its own weight. */
#ifndef IADP_PLUS_EVIDENCE_H
#define IADP_PLUS_EVIDENCE_H

#include "model.h"

enum {
    PLUS_EPOCHS = 3, /* oldest first */
    PLUS_CELLS = PLUS_EPOCHS * PLUS_LEVELS,
    PLUS_MAX_PRODUCTS = PLUS_MAX_WIDTH * (PLUS_MAX_WIDTH + 1) / 2
};

typedef struct {
    double count[PLUS_CELLS]; /* cell = epoch * PLUS_LEVELS + level */
    /* Sum over rows of the variance of the noise that another controller passed into each input. */
    double echo[PLUS_EPOCHS][IADP_MAX_INPUTS];
    double products[PLUS_CELLS * PLUS_MAX_PRODUCTS]; /* a packed lower triangle for each cell */
} plus_evidence;

static inline size_t plus_triangle(size_t size) {
    return size * (size + 1) / 2;
}

/* Entry (a, b) of a symmetric matrix that is packed as its lower triangle. */
static inline double plus_packed(const double *triangle, size_t a, size_t b) {
    return a >= b ? triangle[plus_triangle(a) + b] : triangle[plus_triangle(b) + a];
}

void iadp_plus_evidence_clear(plus_evidence *evidence);

/* Adds to the newest epoch. */
void iadp_plus_evidence_add(plus_evidence *evidence, size_t width, size_t level,
                            const double *increment);

/* Merges one level of the two older epochs, keeping the share `kept` of the oldest, and leaves the
 * newest empty. Do it for all in turn. */
size_t iadp_plus_evidence_age(plus_evidence *evidence, size_t width, size_t level, double kept);

/* The sums of a cell whose count is not 0. */
const double *iadp_plus_evidence_cell(const plus_evidence *evidence, size_t width, size_t cell);

#endif
