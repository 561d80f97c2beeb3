#include "evidence.h"

#include "numbers.h"

enum {
    NEWEST = (PLUS_EPOCHS - 1) * PLUS_LEVELS
};

void iadp_plus_evidence_clear(plus_evidence *evidence) {
    memset(evidence->count, 0, sizeof evidence->count);
    memset(evidence->echo, 0, sizeof evidence->echo);
}

const double *iadp_plus_evidence_cell(const plus_evidence *evidence, size_t width, size_t cell) {
    return &evidence->products[cell * plus_triangle(width)];
}

/* Empty cells are zeroed only when next used, which keeps forgetting cheap. */
static double *open_cell(plus_evidence *evidence, size_t width, size_t cell) {
    double *products = &evidence->products[cell * plus_triangle(width)];
    if (evidence->count[cell] == 0) {
        memset(products, 0, plus_triangle(width) * sizeof *products);
    }
    return products;
}

void iadp_plus_evidence_add(plus_evidence *evidence, size_t width, size_t level,
                            const double *increment) {
    double *products = open_cell(evidence, width, NEWEST + level);
    for (size_t a = 0; a < width; a++) {
        if (increment[a] != 0) {
            iadp_add_scaled(a + 1, increment[a], increment, &products[plus_triangle(a)]);
        }
    }
    evidence->count[NEWEST + level]++;
}

/* into = kept into + from, for a cell's sums, its count or an epoch's echo. */
static void merge(size_t count, double kept, const double *from, double *into) {
    for (size_t k = 0; k < count; k++) {
        into[k] = kept * into[k] + from[k];
    }
}

size_t iadp_plus_evidence_age(plus_evidence *evidence, size_t width, size_t level, double kept) {
    size_t work = 0;
    for (size_t epoch = 1; epoch < PLUS_EPOCHS; epoch++) {
        size_t from = epoch * PLUS_LEVELS + level;
        size_t into = from - PLUS_LEVELS;
        if (evidence->count[from] + evidence->count[into] > 0) {
            merge(plus_triangle(width), kept, open_cell(evidence, width, from),
                  open_cell(evidence, width, into));
            merge(1, kept, &evidence->count[from], &evidence->count[into]);
            evidence->count[from] = 0;
            work += 2 * plus_triangle(width);
        }
        if (level == 0) {
            merge(IADP_MAX_INPUTS, kept, evidence->echo[epoch], evidence->echo[epoch - 1]);
            memset(evidence->echo[epoch], 0, sizeof evidence->echo[epoch]);
        }
    }
    return work;
}
