#include "summary.h"

#include "numbers.h"

/* A cell has p columns, and rows for x, u and dx/dt; then each dx/dt squared; then the edges. */
static size_t squares_at(const plus_shape *shape) {
    size_t p = shape->n + shape->m;
    return (p + shape->n) * p;
}

static size_t cell_at(const plus_shape *shape, size_t cell) {
    return cell * (squares_at(shape) + shape->n + (shape->n + shape->m) * shape->m);
}

plus_summary iadp_plus_summary(const plus_summaries *summaries, const plus_shape *shape,
                               size_t cell, size_t equation) {
    size_t m = shape->m;
    size_t p = shape->n + m;
    const double *sums = &summaries->sums[cell_at(shape, cell)];
    const double *squares = &sums[squares_at(shape)];
    const double *edges = &squares[shape->n];
    return (plus_summary){.count = summaries->count[cell],
                          .zz = sums,
                          .zy = &sums[(p + equation) * p],
                          .yy = squares[equation],
                          .edge_uu = edges,
                          .edge_uy = &edges[(m + equation) * m]};
}

/* The products of the felt input j with every column of the rows. Returns the taps in use. */
static size_t felt_products(const plus_shape *shape, const double *taps, const double *products,
                            size_t j, double *felt) {
    size_t used = 0;
    memset(felt, 0, shape->width * sizeof *felt);
    for (size_t k = 0; k < PLUS_TAPS; k++) {
        for (size_t column = 0; taps[k] != 0 && column < shape->width; column++) {
            felt[column] +=
                taps[k] * plus_packed(products, column, 2 * shape->n + k * shape->m + j);
        }
        used += taps[k] != 0;
    }
    return used;
}

static void find_edges(const plus_shape *shape, const double *sums, double *edges) {
    static const double RIDGE = 1e-10;
    size_t n = shape->n;
    size_t p = n + shape->m;
    double rest[PLUS_MAX_SUMMARY];
    iadp_pack(rest, sums, squares_at(shape));
    for (size_t k = 0; k < n; k++) {
        double pivot = rest[k * p + k] + RIDGE * sums[k * p + k];
        for (size_t a = k + 1; pivot > 0 && a < p + n; a++) {
            iadp_add_scaled(p - k - 1, -rest[a * p + k] / pivot, &rest[k * p + k + 1],
                            &rest[a * p + k + 1]);
        }
    }
    for (size_t a = n; a < p + n; a++) {
        edges = iadp_pack(edges, &rest[a * p + n], shape->m);
    }
}

size_t iadp_plus_summarise(plus_summaries *summaries, const plus_shape *shape,
                           const plus_evidence *evidence, const double *taps, size_t cell) {
    summaries->count[cell] = evidence->count[cell];
    if (summaries->count[cell] == 0) {
        return 20;
    }
    size_t n = shape->n;
    size_t p = n + shape->m;
    size_t used = 0;
    const double *products = iadp_plus_evidence_cell(evidence, shape->width, cell);
    double *sums = &summaries->sums[cell_at(shape, cell)];
    for (size_t i = 0; i < n; i++) {
        for (size_t k = 0; k < n; k++) {
            sums[i * p + k] = plus_packed(products, i, k);
            sums[(p + i) * p + k] = plus_packed(products, n + i, k);
        }
        sums[squares_at(shape) + i] = plus_packed(products, n + i, n + i);
    }
    for (size_t a = n; a < p; a++) {
        double felt[PLUS_MAX_WIDTH];
        used += felt_products(shape, taps, products, a - n, felt);
        iadp_plus_felt_input(shape, taps, felt, iadp_pack(&sums[a * p], felt, n));
        for (size_t i = 0; i < n; i++) {
            sums[i * p + a] = felt[i];
            sums[(p + i) * p + a] = felt[n + i];
        }
    }
    find_edges(shape, sums, &sums[squares_at(shape) + n]);
    return 4 * used * shape->width + n * (n + p) * (p + 12) + 200;
}

void iadp_plus_spread(const plus_summaries *summaries, const plus_shape *shape, double *spread) {
    size_t p = shape->n + shape->m;
    memset(spread, 0, shape->n * sizeof *spread);
    for (size_t cell = 0; cell < PLUS_CELLS; cell++) {
        const double *zz = &summaries->sums[cell_at(shape, cell)];
        for (size_t i = 0; summaries->count[cell] > 0 && i < shape->n; i++) {
            spread[i] += zz[i * p + i] / summaries->count[cell];
        }
    }
}
