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

size_t iadp_plus_evidence_age(plus_evidence *evidence, size_t width, size_t level) {
    size_t work = 0;
    for (size_t epoch = 1; epoch < PLUS_EPOCHS; epoch++) {
        size_t from = epoch * PLUS_LEVELS + level;
        size_t to = from - PLUS_LEVELS;
        if (evidence->count[from] > 0) {
            iadp_add_scaled(plus_triangle(width), 1, iadp_plus_evidence_cell(evidence, width, from),
                            open_cell(evidence, width, to));
            evidence->count[to] += evidence->count[from];
            evidence->count[from] = 0;
            work += plus_triangle(width);
        }
        for (size_t j = 0; level == 0 && j < IADP_MAX_INPUTS; j++) {
            evidence->echo[epoch - 1][j] += evidence->echo[epoch][j];
            evidence->echo[epoch][j] = 0;
        }
    }
    return work;
}
