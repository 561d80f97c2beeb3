#include "ridge.h"

#include "matrix.h"
#include "numbers.h"

static size_t columns_of(const plus_sums *sums) {
    return sums->unknowns + sums->targets;
}

size_t iadp_plus_sums_clear(plus_sums *sums, size_t unknowns, size_t targets) {
    sums->unknowns = unknowns;
    sums->targets = targets;
    size_t size = columns_of(sums) * columns_of(sums);
    memset(sums->products, 0, size * sizeof(double));
    return size;
}

size_t iadp_plus_sums_add(plus_sums *sums, const double *row) {
    size_t columns = columns_of(sums);
    for (size_t a = 0; a < columns; a++) {
        iadp_add_scaled(a + 1, row[a], row, &sums->products[a * columns]);
    }
    return columns * (columns + 12) / 2;
}

double iadp_plus_sums_power(const plus_sums *sums, size_t column) {
    return sums->products[column * (columns_of(sums) + 1)];
}

static const double *row_of(const plus_sums *sums, size_t column) {
    return &sums->products[column * columns_of(sums)];
}

double iadp_plus_sums_residual(const plus_sums *sums, size_t target, const double *coefficients) {
    size_t column = sums->unknowns + target;
    double residual = iadp_plus_sums_power(sums, column) -
                      2 * iadp_dot(sums->unknowns, row_of(sums, column), coefficients);
    for (size_t a = 0; a < sums->unknowns; a++) {
        const double *row = row_of(sums, a);
        residual +=
            coefficients[a] * (2 * iadp_dot(a, row, coefficients) + row[a] * coefficients[a]);
    }
    return residual;
}

void iadp_plus_ridge_begin(plus_ridge *ridge) {
    ridge->row = 0;
    ridge->done = false;
    ridge->failed = false;
}

/* One row of the Cholesky factor. */
size_t iadp_plus_ridge_advance(plus_ridge *ridge, const plus_sums *sums) {
    size_t size = sums->unknowns;
    size_t a = ridge->row++;
    const double *given = row_of(sums, a);
    double *row = &ridge->factor[a * size];
    double pivot = given[a] + ridge->penalty[a];
    for (size_t b = 0; b < a; b++) {
        const double *above = &ridge->factor[b * size];
        row[b] = (given[b] - iadp_dot(b, row, above)) / above[b];
        pivot -= row[b] * row[b];
    }
    ridge->failed = !(pivot > 0);
    ridge->done = ridge->failed || ridge->row == size;
    row[a] = ridge->failed ? 0 : sqrt(pivot);
    return a * (a + 12) + 20;
}

void iadp_plus_ridge_solve(const plus_ridge *ridge, const plus_sums *sums, size_t target,
                           double *coefficients) {
    iadp_pack(coefficients, row_of(sums, sums->unknowns + target), sums->unknowns);
    iadp_cholesky_solve(sums->unknowns, ridge->factor, coefficients);
}
