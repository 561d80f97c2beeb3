#include "paper/spectrum.h"

#include "matrix.h"
#include "numbers.h"

#include <float.h>

/* Rows that are nothing but rounding error can go on turning; the others settle long before. */
enum {
    MAX_SWEEPS = 30
};

void iadp_spectrum_begin(iadp_spectrum *spectrum, const double *buffer, size_t entries,
                         size_t width, size_t N) {
    /* A state at rest leaves entries whose squares would underflow. */
    double largest = DBL_MIN;
    for (size_t l = 0; l < entries; l++) {
        for (size_t k = 0; k < N; k++) {
            double size = fabs(buffer[l * width + k]);
            largest = size > largest ? size : largest;
        }
    }
    bool by_terms = entries >= N;
    *spectrum = (iadp_spectrum){.rows = spectrum->rows,
                                .N = N,
                                .count = by_terms ? N : entries,
                                .length = by_terms ? entries : N,
                                .scale = ldexp(1, ilogb(largest)),
                                .b = 1};
    double shrink = 1 / spectrum->scale;
    for (size_t l = 0; l < entries; l++) {
        for (size_t k = 0; k < N; k++) {
            spectrum->rows[by_terms ? k * entries + l : l * N + k] = buffer[l * width + k] * shrink;
        }
    }
}

static double row_length(const iadp_spectrum *spectrum, size_t i) {
    const double *row = &spectrum->rows[i * spectrum->length];
    return spectrum->scale * sqrt(iadp_dot(spectrum->length, row, row));
}

/* The threshold for the rank is the usual one, as in MATLAB and NumPy. */
static iadp_singular_values summarise(const iadp_spectrum *spectrum) {
    double largest = 0;
    for (size_t i = 0; i < spectrum->count; i++) {
        largest = fmax(largest, row_length(spectrum, i));
    }
    double threshold = largest * DBL_EPSILON * (double)spectrum->length;
    iadp_singular_values result = {0, largest, spectrum->count == spectrum->N ? largest : 0};
    for (size_t i = 0; i < spectrum->count; i++) {
        double value = row_length(spectrum, i);
        result.smallest = fmin(result.smallest, value);
        if (value > threshold) {
            result.rank++;
            result.weakest = fmin(result.weakest, value);
        }
    }
    return result;
}

/* Moves on to the next pair, and returns false when the rows are orthogonal. */
static bool next_pair(iadp_spectrum *s) {
    if (++s->b < s->count) {
        return true;
    }
    s->b = ++s->a + 1;
    if (s->b < s->count) {
        return true;
    }
    bool again = s->rotated && ++s->sweeps < MAX_SWEEPS;
    s->a = 0;
    s->b = 1;
    s->rotated = false;
    return again;
}

bool iadp_spectrum_advance(iadp_spectrum *spectrum, size_t pairs, iadp_singular_values *result) {
    size_t length = spectrum->length;
    bool working = spectrum->count > 1;
    for (size_t i = 0; working && i < pairs; i++) {
        spectrum->rotated |= iadp_orthogonalise(length, &spectrum->rows[spectrum->a * length],
                                                &spectrum->rows[spectrum->b * length]);
        working = next_pair(spectrum);
    }
    if (!working) {
        *result = summarise(spectrum);
    }
    return !working;
}
