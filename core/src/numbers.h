/* Arithmetic on scalars and vectors that is small enough to inline into a step. */
#ifndef IADP_NUMBERS_H
#define IADP_NUMBERS_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#define IADP_PI 3.14159265358979323846

/* A NaN stays a NaN, so that the checks further on still see it. */
static inline double iadp_clamp(double value, double low, double high) {
    if (value < low) {
        return low;
    }
    return value > high ? high : value;
}

static inline double iadp_dot(size_t count, const double *a, const double *b) {
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += a[i] * b[i];
    }
    return sum;
}

/* y += scale x */
static inline void iadp_add_scaled(size_t count, double scale, const double *restrict x,
                                   double *restrict y) {
    for (size_t i = 0; i < count; i++) {
        y[i] += scale * x[i];
    }
}

/* x'Ax, for an n x n matrix A. */
static inline double iadp_quadratic_form(size_t n, const double *A, const double *x) {
    double sum = 0;
    for (size_t i = 0; i < n; i++) {
        sum += x[i] * iadp_dot(n, &A[i * n], x);
    }
    return sum;
}

static inline bool iadp_all_finite(size_t count, const double *values) {
    for (size_t i = 0; i < count; i++) {
        if (!isfinite(values[i])) {
            return false;
        }
    }
    return true;
}

/* Copy `count` numbers to or from a packed array, and return the place after them. */
static inline double *iadp_pack(double *packed, const double *values, size_t count) {
    memcpy(packed, values, count * sizeof *values);
    return packed + count;
}

static inline const double *iadp_unpack(const double *packed, double *values, size_t count) {
    memcpy(values, packed, count * sizeof *values);
    return packed + count;
}

#endif
