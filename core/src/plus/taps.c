#include "taps.h"

#include "numbers.h"

enum {
    WEIGH,
    REDUCE,
    TRY
};

/* The trials, in order: the present taps, each tap alone, then mixes refined from the best. */
enum {
    FIRST_MIX = 1 + PLUS_TAPS,
    TRIALS = FIRST_MIX + 4
};

/* Other taps must explain this much more, in units of the residual's variance. */
static const double CLEARLY_BETTER = 16;
static const double SIGNIFICANT = 3;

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
    double weight = iadp_plus_fit_weight(fit, taps->equation, cell);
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
    taps->equation = (taps->equation + 1) % n;
    taps->stage = taps->equation == 0 ? TRY : WEIGH;
    return 4 * last * last;
}

/* Fits one equation's B to the trial taps, and returns how much that explains. */
static double fit_gains(plus_taps *taps, size_t m, const double *reduced) {
    size_t last = PLUS_TAPS * m;
    plus_regression *gains = &taps->regression;
    iadp_plus_regression_clear(gains, m);
    for (size_t k = 0; k < PLUS_TAPS; k++) {
        if (taps->trial[k] == 0) {
            continue;
        }
        iadp_add_scaled(m, taps->trial[k], &reduced[last * last + k * m], gains->moment);
        for (size_t l = 0; l < PLUS_TAPS; l++) {
            for (size_t j = 0; taps->trial[l] != 0 && j < m; j++) {
                iadp_add_scaled(m, taps->trial[k] * taps->trial[l],
                                &reduced[(k * m + j) * last + l * m], &gains->information[j * m]);
            }
        }
    }
    if (!iadp_plus_regression_solve(gains)) {
        memset(gains->solution, 0, m * sizeof(double));
    }
    return iadp_dot(m, gains->solution, gains->moment);
}

/* With that B held, the taps are a linear regression of their own. */
static void add_to_mix(plus_taps *taps, size_t m, const double *reduced) {
    size_t last = PLUS_TAPS * m;
    const double *B = taps->regression.solution;
    for (size_t k = 0; k < PLUS_TAPS; k++) {
        double row[PLUS_MAX_TAPPED];
        memset(row, 0, last * sizeof *row);
        for (size_t j = 0; j < m; j++) {
            iadp_add_scaled(last, B[j], &reduced[(k * m + j) * last], row);
        }
        for (size_t l = 0; l < PLUS_TAPS; l++) {
            taps->mix.information[k * PLUS_TAPS + l] += iadp_dot(m, B, &row[l * m]);
        }
        taps->mix.moment[k] += iadp_dot(m, B, &reduced[last * last + k * m]);
    }
}

static void choose_mix(plus_taps *taps) {
    if (!iadp_plus_regression_solve(&taps->mix)) {
        return;
    }
    iadp_plus_regression_prune(&taps->mix, SIGNIFICANT, true);
    double total = 0;
    for (size_t k = 0; k < PLUS_TAPS; k++) {
        total += fmax(taps->mix.solution[k], 0);
    }
    for (size_t k = 0; total > 0 && k < PLUS_TAPS; k++) {
        taps->trial[k] = fmax(taps->mix.solution[k], 0) / total;
    }
}

static void begin_trial(plus_taps *taps, const plus_fit *fit) {
    size_t trial = taps->index;
    if (trial == 0) {
        memcpy(taps->trial, fit->model.taps, sizeof taps->trial);
    } else if (trial < FIRST_MIX) {
        memset(taps->trial, 0, sizeof taps->trial);
        taps->trial[trial - 1] = 1;
    } else if (trial == FIRST_MIX) {
        memcpy(taps->trial, taps->best, sizeof taps->trial);
    } else {
        choose_mix(taps);
    }
    iadp_plus_regression_clear(&taps->mix, PLUS_TAPS);
    taps->trial_score = 0;
}

/* Each tap in use costs something, and so does being late, so that doubt favours no delay. */
static double handicap(const double *mix) {
    double cost = mix[0] == 1 ? 0 : CLEARLY_BETTER;
    for (size_t k = 0; k < PLUS_TAPS; k++) {
        cost += mix[k] > 0 ? SIGNIFICANT * SIGNIFICANT : 0;
    }
    return cost;
}

static size_t try_taps(plus_taps *taps, const plus_shape *shape, const plus_fit *fit) {
    size_t m = shape->m;
    size_t work = 200 + 30 * m * m;
    if (taps->equation == 0) {
        begin_trial(taps, fit);
        work += taps->index > FIRST_MIX ? 6000 : 0;
    }
    taps->trial_score += fit_gains(taps, m, reduced_of(taps, shape));
    if (taps->index >= FIRST_MIX) {
        add_to_mix(taps, m, reduced_of(taps, shape));
        work += PLUS_TAPS * PLUS_TAPS * (2 * m * m + 8);
    }
    taps->equation = (taps->equation + 1) % shape->n;
    if (taps->equation == 0) {
        /* The present taps win ties, so that the choice does not flicker. */
        double score = taps->trial_score - handicap(taps->trial) + (taps->index == 0 ? 4 : 0);
        if (taps->index == 0 || score > taps->best_score) {
            taps->best_score = score;
            memcpy(taps->best, taps->trial, sizeof taps->best);
        }
        taps->done = ++taps->index == TRIALS;
    }
    return work;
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
