#include "bends.h"

#include "numbers.h"

enum {
    SURVEY,
    GATHER,
    SOLVE
};

enum {
    HOLD_OUT_ONE_IN = 4,
    ROUNDS = 6
};

/* As shares of sums of squares: a misfit that matters, and what a fit may leave of it. */
static const double MATERIAL = 1e-3, EXPLAINED = 0.25;
/* The penalty, in entries; its fall from round to round; and the least that a term is excused. */
static const double FIRST_PENALTY = 0.1, LENIENCE = 0.25, LEAST_SHARE = 1e-3;
/* A more lenient fit must cut the held-out error to this share. */
static const double WORTHWHILE = 0.8;

static size_t unknowns_of(const plus_shape *shape, const plus_terms *terms) {
    return terms->drift.count + shape->m * terms->features.count;
}

bool iadp_plus_bends_possible(const plus_shape *shape, const plus_terms *terms) {
    return terms->higher.count > 0 && unknowns_of(shape, terms) <= PLUS_MAX_UNKNOWNS;
}

size_t iadp_plus_bends_begin(plus_bends *bends, const plus_shape *shape, const plus_law *law,
                             const plus_experience *experience) {
    bends->law = *law;
    bends->law.curvature = (plus_curvature){.used = true};
    iadp_pack(bends->law.curvature.g_bar, law->model.B, shape->n * shape->m);
    bends->count = experience->count;
    for (size_t k = 0; k < bends->count; k++) {
        memcpy(bends->entries[k], experience->entries[k], sizeof bends->entries[k]);
    }
    memset(bends->motion, 0, sizeof bends->motion);
    memset(bends->misfit, 0, sizeof bends->misfit);
    memset(bends->input_scale, 0, sizeof bends->input_scale);
    memset(bends->coefficients, 0, sizeof bends->coefficients);
    bends->stage = SURVEY;
    bends->index = 0;
    bends->found = false;
    bends->done = bends->count < PLUS_EXPERIENCE / 4;
    return 8000;
}

/* The terms at the error `z` and the input `v`, which is measured from the trim. */
static void terms_at(const plus_shape *shape, const plus_terms *terms, const double *z,
                     const double *v, double *values) {
    double features[PLUS_MAX_FEATURES];
    iadp_monomials_values(&terms->drift, z, values);
    iadp_monomials_values(&terms->features, z, features);
    values += terms->drift.count;
    for (size_t f = 0; f < terms->features.count; f++) {
        for (size_t j = 0; j < shape->m; j++) {
            *values++ = features[f] * v[j];
        }
    }
}

static void from_trim(const plus_bends *bends, size_t m, const double *u, double *v) {
    for (size_t j = 0; j < m; j++) {
        v[j] = u[j] - bends->law.trim[j];
    }
}

size_t iadp_plus_bends_rate(const plus_bends *bends, const plus_shape *shape,
                            const plus_terms *terms, const double *e, const double *u,
                            double *rate) {
    size_t unknowns = unknowns_of(shape, terms);
    double z[PLUS_MAX_CURVED_STATES];
    double v[IADP_MAX_INPUTS];
    double values[PLUS_MAX_UNKNOWNS];
    iadp_plus_within_reach(&bends->law.curvature, shape->n, e, z);
    from_trim(bends, shape->m, u, v);
    terms_at(shape, terms, z, v, values);
    for (size_t i = 0; i < shape->n; i++) {
        rate[i] = iadp_plus_model_rate(shape, &bends->law.model, i, e, v) +
                  iadp_dot(unknowns, bends->coefficients[i], values);
    }
    return unknowns * (2 * shape->n + 8);
}

/* What the local model leaves (n) of an entry's dx/dt, and its input `v` from the trim. */
static void misfit_of(const plus_bends *bends, const plus_shape *shape, const double *entry,
                      double *v, double *misfit) {
    from_trim(bends, shape->m, &entry[2 * shape->n], v);
    for (size_t i = 0; i < shape->n; i++) {
        misfit[i] = entry[shape->n + i] - bends->law.model.load[i] -
                    iadp_plus_model_rate(shape, &bends->law.model, i, entry, &entry[2 * shape->n]);
    }
}

/* Feedback makes the noise in short entries look like a bend, so the misfit must exceed it. */
static bool matters(const plus_bends *bends, size_t i) {
    return bends->misfit[i] >
           fmax(MATERIAL * bends->motion[i], (double)bends->count * bends->noise[i]);
}

static size_t begin_gathering(plus_bends *bends, const plus_shape *shape, const plus_terms *terms) {
    const plus_curvature *curvature = &bends->law.curvature;
    bends->done = true;
    for (size_t i = 0; i < shape->n; i++) {
        bends->done &= !matters(bends, i);
        bends->scale[i] = fmax(curvature->reach[i], curvature->reach_below[i]);
    }
    terms_at(shape, terms, bends->scale, bends->input_scale, bends->size);
    bends->stage = GATHER;
    bends->index = 0;
    return iadp_plus_sums_clear(&bends->fitted, unknowns_of(shape, terms), shape->n) +
           iadp_plus_sums_clear(&bends->held_out, unknowns_of(shape, terms), shape->n);
}

static size_t survey(plus_bends *bends, const plus_shape *shape, const plus_terms *terms) {
    if (bends->index == bends->count) {
        return begin_gathering(bends, shape, terms);
    }
    const double *entry = bends->entries[bends->index++];
    plus_curvature *curvature = &bends->law.curvature;
    double v[IADP_MAX_INPUTS];
    double misfit[PLUS_MAX_CURVED_STATES];
    misfit_of(bends, shape, entry, v, misfit);
    for (size_t i = 0; i < shape->n; i++) {
        curvature->reach[i] = fmax(curvature->reach[i], entry[i]);
        curvature->reach_below[i] = fmax(curvature->reach_below[i], -entry[i]);
        bends->motion[i] += entry[shape->n + i] * entry[shape->n + i];
        bends->misfit[i] += misfit[i] * misfit[i];
    }
    for (size_t j = 0; j < shape->m; j++) {
        bends->input_scale[j] = fmax(bends->input_scale[j], fabs(v[j]));
    }
    return 200;
}

/* The first round penalises all terms alike. Each later one is more lenient, and most of all with
 * the terms that proved large, which leads to a fit with few terms. */
static void begin_round(plus_bends *bends, size_t round) {
    size_t unknowns = bends->fitted.unknowns;
    double largest = 0;
    for (size_t k = 0; round > 0 && k < unknowns; k++) {
        largest = fmax(largest, fabs(bends->trial[k]) * bends->size[k]);
    }
    double strength = FIRST_PENALTY * pow(LENIENCE, (double)round);
    for (size_t k = 0; k < unknowns; k++) {
        double share = largest > 0 ? fabs(bends->trial[k]) * bends->size[k] / largest : 1;
        double square = bends->size[k] > 0 ? bends->size[k] * bends->size[k] : 1;
        bends->ridge.penalty[k] = strength * square / (share * share + LEAST_SHARE);
    }
    iadp_plus_ridge_begin(&bends->ridge);
    bends->round = round;
    bends->stage = SOLVE;
}

/* Goes on to the first equation from `i` whose misfit matters. */
static void begin_equation(plus_bends *bends, size_t n, size_t i) {
    while (i < n && !matters(bends, i)) {
        i++;
    }
    bends->index = i;
    bends->done = i == n;
    if (i < n) {
        bends->error =
            EXPLAINED * iadp_plus_sums_power(&bends->held_out, bends->fitted.unknowns + i);
        begin_round(bends, 0);
    }
}

static size_t gather(plus_bends *bends, const plus_shape *shape, const plus_terms *terms) {
    if (bends->index == bends->count) {
        begin_equation(bends, shape->n, 0);
        return 2000;
    }
    const double *entry = bends->entries[bends->index++];
    double v[IADP_MAX_INPUTS];
    double row[PLUS_MAX_COLUMNS];
    misfit_of(bends, shape, entry, v, &row[bends->fitted.unknowns]);
    terms_at(shape, terms, entry, v, row);
    bool held_out = bends->index % HOLD_OUT_ONE_IN == 0;
    return iadp_plus_sums_add(held_out ? &bends->held_out : &bends->fitted, row) + 400;
}

static void keep_trial(plus_bends *bends, const plus_shape *shape, const plus_terms *terms) {
    size_t i = bends->index;
    size_t m = shape->m;
    bends->found = true;
    iadp_pack(bends->coefficients[i], bends->trial, bends->fitted.unknowns);
    for (size_t f = 0; f < terms->features.count; f++) {
        iadp_pack(&bends->law.curvature.g_slopes[(f * shape->n + i) * m],
                  &bends->trial[terms->drift.count + f * m], m);
    }
}

static size_t solve(plus_bends *bends, const plus_shape *shape, const plus_terms *terms) {
    size_t i = bends->index;
    if (!bends->ridge.failed) {
        iadp_plus_ridge_solve(&bends->ridge, &bends->fitted, i, bends->trial);
        double error = iadp_plus_sums_residual(&bends->held_out, i, bends->trial);
        if (error < bends->error) {
            bends->error = WORTHWHILE * error;
            keep_trial(bends, shape, terms);
        }
    }
    if (bends->ridge.failed || bends->round + 1 == ROUNDS) {
        begin_equation(bends, shape->n, i + 1);
    } else {
        begin_round(bends, bends->round + 1);
    }
    return 2 * bends->fitted.unknowns * (bends->fitted.unknowns + 20);
}

size_t iadp_plus_bends_advance(plus_bends *bends, const plus_shape *shape,
                               const plus_terms *terms) {
    switch (bends->stage) {
    case SURVEY:
        return survey(bends, shape, terms);
    case GATHER:
        return gather(bends, shape, terms);
    default:
        return bends->ridge.done ? solve(bends, shape, terms)
                                 : iadp_plus_ridge_advance(&bends->ridge, &bends->fitted);
    }
}
