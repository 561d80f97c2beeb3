#include "taps.h"

#include "numbers.h"

enum {
    WEIGH,
    REDUCE,
    TRY
};

enum {
    FIRST_FINE = 2 * PLUS_TAPS,
    MOVE_COUNT = 6,
    TRIALS = FIRST_FINE + 5 * MOVE_COUNT
};

static const double SHRINK = 0.4; /* of the fine steps, each time round */
/* Scores are in units of the residual's variance. */
static const double ANY_HANDICAP = 8, BOTH_HANDICAP = 4, OCTAVE_HANDICAP = 2, WORTHWHILE = 0.5;

void iadp_plus_taps_begin(plus_taps *taps) {
    taps->stage = WEIGH;
    taps->equation = 0;
    taps->index = 0;
    taps->done = false;
}

static double *reduced_of(plus_taps *taps, const plus_shape *shape) {
    size_t size = PLUS_TAPS * shape->m + 1;
    return &taps->reduced[taps->equation * size * size];
}

static void next_equation(plus_taps *taps, const plus_shape *shape) {
    taps->equation = taps->equation + 1 < shape->n ? taps->equation + 1 : 0;
}

static size_t weigh(plus_taps *taps, const plus_shape *shape, const plus_evidence *evidence,
                    const plus_fit *fit) {
    size_t size = plus_triangle(shape->width);
    size_t cell = taps->index++;
    if (cell == 0) {
        memset(taps->weighted, 0, size * sizeof(double));
    }
    if (taps->index == PLUS_CELLS) {
        taps->stage = REDUCE;
        taps->index = 0;
    }
    double weight = iadp_plus_fit_edge_weight(fit, taps->equation, cell);
    if (weight == 0) {
        return 12;
    }
    iadp_add_scaled(size, weight, iadp_plus_evidence_cell(evidence, shape->width, cell),
                    taps->weighted);
    return size;
}

/* Takes from every later column what state k explains of it. */
static void eliminate(double *products, size_t width, size_t k) {
    double pivot = plus_packed(products, k, k);
    double column[PLUS_MAX_WIDTH];
    for (size_t a = k + 1; pivot > 0 && a < width; a++) {
        column[a] = plus_packed(products, a, k);
        iadp_add_scaled(a - k, -column[a] / pivot, &column[k + 1],
                        &products[plus_triangle(a) + k + 1]);
    }
}

static size_t reduce(plus_taps *taps, const plus_shape *shape) {
    static const double RIDGE = 1e-12;
    size_t n = shape->n;
    for (size_t k = 0; taps->index == 0 && k < n; k++) {
        taps->weighted[plus_triangle(k) + k] *= 1 + RIDGE;
    }
    if (taps->index < n) {
        eliminate(taps->weighted, shape->width, taps->index++);
        return 2 * plus_triangle(shape->width);
    }
    size_t last = PLUS_TAPS * shape->m;
    double *reduced = reduced_of(taps, shape);
    for (size_t a = 0; a <= last; a++) {
        size_t column = a < last ? 2 * n + a : n + taps->equation;
        for (size_t b = 0; b < last; b++) {
            reduced[a * last + b] = plus_packed(taps->weighted, column, 2 * n + b);
        }
    }
    taps->index = 0;
    next_equation(taps, shape);
    taps->stage = taps->equation == 0 ? TRY : WEIGH;
    return 4 * last * last;
}

/* Fits one equation's B to the trial taps, and returns how much that explains. */
static double fit_gains(plus_taps *taps, size_t m, const double *reduced) {
    size_t last = PLUS_TAPS * m;
    plus_regression *gains = &taps->regression;
    iadp_plus_regression_clear(gains, m);
    for (size_t k = 0; k < PLUS_TAPS; k++) {
        if (taps->mix[k] == 0) {
            continue;
        }
        iadp_add_scaled(m, taps->mix[k], &reduced[last * last + k * m], gains->moment);
        for (size_t l = 0; l < PLUS_TAPS; l++) {
            for (size_t j = 0; taps->mix[l] != 0 && j < m; j++) {
                iadp_add_scaled(m, taps->mix[k] * taps->mix[l],
                                &reduced[(k * m + j) * last + l * m], &gains->information[j * m]);
            }
        }
    }
    if (!iadp_plus_regression_solve(gains)) {
        memset(gains->solution, 0, m * sizeof(double));
    }
    return iadp_dot(m, gains->solution, gains->moment);
}

/* The coarse trials go up the delays and then the lags; the fine ones step each way from the best.
 */
static plus_timing next_trial(const plus_taps *taps, const plus_model *model) {
    size_t trial = taps->index;
    if (trial == 0) {
        return model->timing;
    }
    if (trial < FIRST_FINE) {
        size_t octave = trial / 2;
        double length = ldexp(0.5, (int)octave);
        return trial == 1       ? (plus_timing){0, 0}
               : trial % 2 == 0 ? (plus_timing){length, 0}
                                : (plus_timing){0, length};
    }
    static const double MOVES[MOVE_COUNT][2] = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, -1}, {-1, 1}};
    const double *move = MOVES[(trial - FIRST_FINE) % MOVE_COUNT];
    size_t lap = (trial - FIRST_FINE) / MOVE_COUNT + 1;
    plus_timing best = taps->best;
    double size = fmax(best.delay + best.lag, 1) * pow(SHRINK, (double)lap);
    return (plus_timing){fmax(best.delay + move[0] * size, 0), fmax(best.lag + move[1] * size, 0)};
}

/* Doubt favours a plant that is not late, and then one that is late in a single way. */
static double handicap(plus_timing trial) {
    return (trial.delay > 0 || trial.lag > 0 ? ANY_HANDICAP : 0) +
           (trial.delay > 0 && trial.lag > 0 ? BOTH_HANDICAP : 0) +
           OCTAVE_HANDICAP * log2(1 + trial.delay + trial.lag);
}

/* A short lag and a slow stable mode fit as well with their times swapped, so a timing that has
 * been found may grow only by degrees. */
static bool is_plausible(const plus_taps *taps, plus_timing present) {
    double found = present.delay + present.lag;
    double length = taps->trial.delay + taps->trial.lag;
    return length <= taps->longest && (found == 0 || length <= 2 * found + 4);
}

static size_t try_taps(plus_taps *taps, const plus_shape *shape, const plus_fit *fit) {
    size_t m = shape->m;
    if (taps->equation == 0) {
        taps->trial = next_trial(taps, &fit->model);
        iadp_plus_mix_taps(taps->trial, taps->mix);
        taps->trial_score = -handicap(taps->trial);
    }
    bool plausible = taps->index == 0 || is_plausible(taps, fit->model.timing);
    taps->trial_score += plausible ? fit_gains(taps, m, reduced_of(taps, shape)) : -INFINITY;
    next_equation(taps, shape);
    if (taps->equation == 0) {
        if (taps->index == 0 || taps->trial_score > taps->best_score + WORTHWHILE) {
            taps->best_score = taps->trial_score;
            taps->best = taps->trial;
        }
        taps->done = ++taps->index == TRIALS;
    }
    size_t used = 0;
    for (size_t k = 0; plausible && k < PLUS_TAPS; k++) {
        used += taps->mix[k] != 0;
    }
    return 30 + used * used * m * (m + 8) + (used > 0 ? 200 + 30 * m * m : 0);
}

size_t iadp_plus_taps_advance(plus_taps *taps, const plus_shape *shape,
                              const plus_evidence *evidence, const plus_fit *fit) {
    switch (taps->stage) {
    case WEIGH:
        return weigh(taps, shape, evidence, fit);
    case REDUCE:
        return reduce(taps, shape);
    default:
        return try_taps(taps, shape, fit);
    }
}
