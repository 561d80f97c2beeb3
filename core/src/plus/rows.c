#include "rows.h"

#include "numbers.h"

/* In rows. Across a longer gap, too little is known of the input and the path. */
static const double LONGEST_GAP = 6.5;
/* Timestamps this close to a whole number of rows apart differ only by rounding. */
static const double ROUNDING = 1e-6;

void iadp_plus_rows_break(plus_rows *rows) {
    rows->started = false;
}

static void start(plus_rows *rows, const plus_shape *shape, const iadp_sample *sample) {
    rows->started = true;
    rows->holding = false;
    rows->unused = 0;
    rows->filled = 0;
    memset(rows->partial, 0, sizeof rows->partial);
    memcpy(rows->unwrapped, sample->x, sizeof rows->unwrapped);

    for (size_t k = 0; k < PLUS_TAPS; k++) {
        memcpy(&rows->row[2 * shape->n + k * shape->m], sample->u, shape->m * sizeof(double));
    }
}

static void note_step(plus_rows *rows, size_t i, double size) {
    if (size == 0) {
        rows->repeats[i] = true;
    } else if (rows->smallest_step[i] == 0 || size < rows->smallest_step[i]) {
        rows->smallest_step[i] = size;
    }
}

bool iadp_plus_rows_add(plus_rows *rows, const plus_shape *shape, const iadp_plant *plant,
                        const iadp_sample *sample) {
    size_t n = shape->n;
    double elapsed = sample->t - rows->t;
    double length = elapsed / shape->step;
    bool follows = rows->started && length > 0 && length < LONGEST_GAP;
    if (follows) {
        double change[IADP_MAX_STATES];
        iadp_state_difference(plant, sample->x, rows->measured, change);
        for (size_t i = 0; i < n; i++) {
            rows->interval[i] = rows->unwrapped[i] + change[i] / 2;
            rows->interval[n + i] = change[i] / elapsed;
            rows->unwrapped[i] = plant->wrap[i] ? rows->unwrapped[i] + change[i] : sample->x[i];
            note_step(rows, i, fabs(change[i]));
        }
        memcpy(&rows->interval[2 * n], sample->u, shape->m * sizeof(double));
        double reach = rows->filled + length;
        rows->unused = fabs(reach - round(reach)) < ROUNDING ? round(reach) - rows->filled : length;
    } else {
        start(rows, shape, sample);
    }
    rows->t = sample->t;
    memcpy(rows->measured, sample->x, sizeof rows->measured);
    return follows;
}

static void shift_taps(size_t m, const double *u, double *taps) {
    for (size_t k = PLUS_TAPS - 1; k > 2; k--) {
        double rate = 1 / (double)(1U << (k - 2));
        for (size_t j = 0; j < m; j++) {
            taps[k * m + j] += rate * (taps[(k - 1) * m + j] - taps[k * m + j]);
        }
    }
    memmove(&taps[m], taps, 2 * m * sizeof *taps);
    iadp_pack(taps, u, m);
}

static const double *complete_row(plus_rows *rows, const plus_shape *shape) {
    if (rows->unused <= 0) {
        return NULL;
    }
    size_t states = 2 * shape->n;
    double share = fmin(rows->unused, 1 - rows->filled);
    iadp_add_scaled(states + shape->m, share, rows->interval, rows->partial);
    rows->unused -= share;
    rows->filled += share;
    if (rows->filled < 1 - ROUNDING / 2) {
        return NULL;
    }
    iadp_pack(rows->row, rows->holds_back ? rows->held : rows->partial, states);
    iadp_pack(rows->held, rows->partial, states);
    shift_taps(shape->m, &rows->partial[states], &rows->row[states]);
    memset(rows->partial, 0, (states + shape->m) * sizeof(double));
    rows->filled = 0;
    return rows->row;
}

const double *iadp_plus_rows_next(plus_rows *rows, const plus_shape *shape) {
    const double *row = complete_row(rows, shape);
    if (row != NULL && rows->holds_back && !rows->holding) {
        rows->holding = true;
        return complete_row(rows, shape);
    }
    return row;
}

double iadp_plus_rows_quantum(const plus_rows *rows, size_t i) {
    return rows->repeats[i] ? rows->smallest_step[i] : 0;
}
