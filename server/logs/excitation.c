#include "logs/excitation.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    LAGS = 4, /* samples that may lie between a state and the input made from it */
    WIDTH = 1 + IADP_MAX_STATES + IADP_MAX_INPUTS,
    SAMPLES_PER_STATE = 10
};

/* Shares of an input's variance that the states leave unexplained. A small probe may be lost in the
 * values, beside one large motion, and still show clearly in the changes from sample to sample. */
static const double LEAST_IN_VALUES = 1e-3, LEAST_IN_CHANGES = 1e-2;
/* Up to this share, a rest as large as the states' rounding would make is taken to be just that. */
static const double MOST_FROM_ROUNDING = 0.05;
/* A state whose standard deviation is below this many of its own steps is mostly rounding. */
static const double FEWEST_STEPS = 2;
/* A state that the others explain to this share adds only rounding. */
static const double DEPENDENT = 1e-12;

/* Sums of products of (1, x, u): the upper triangle. */
typedef struct {
    double sums[WIDTH][WIDTH];
} products;

struct excitation {
    const iadp_description *description;
    size_t count, run; /* samples in all, and since the last restart */
    iadp_sample first;
    double x[LAGS + 1][IADP_MAX_STATES], u[2][IADP_MAX_INPUTS]; /* less the first; newest first */
    double resolution[IADP_MAX_STATES]; /* the least change of each state; 0 until there is one */
    bool was_saturated;
    products values[LAGS], changes[LAGS];
};

excitation *excitation_create(const iadp_description *description) {
    excitation *self = calloc(1, sizeof *self);
    if (self != NULL) {
        self->description = description;
    }
    return self;
}

static void add_products(products *into, const double *row, size_t width) {
    for (size_t a = 0; a < width; a++) {
        for (size_t b = a; b < width; b++) {
            into->sums[a][b] += row[a] * row[b];
        }
    }
}

static void add_lag(excitation *self, size_t lag) {
    size_t n = self->description->plant.n;
    size_t m = self->description->plant.m;
    double values[WIDTH] = {1};
    double changes[WIDTH] = {1};
    for (size_t k = 0; k < n + m; k++) {
        values[1 + k] = k < n ? self->x[lag][k] : self->u[0][k - n];
        changes[1 + k] = values[1 + k] - (k < n ? self->x[lag + 1][k] : self->u[1][k - n]);
    }
    add_products(&self->values[lag], values, 1 + n + m);
    add_products(&self->changes[lag], changes, 1 + n + m);
}

static void note_resolution(excitation *self) {
    for (size_t i = 0; i < self->description->plant.n; i++) {
        double change = fabs(self->x[0][i] - self->x[1][i]);
        if (change > 0 && (self->resolution[i] == 0 || change < self->resolution[i])) {
            self->resolution[i] = change;
        }
    }
}

void excitation_add(excitation *self, const iadp_sample *sample, bool restarts) {
    const iadp_plant *plant = &self->description->plant;
    if (self->count++ == 0) {
        self->first = *sample;
    }
    memmove(self->x[1], self->x[0], LAGS * sizeof self->x[0]);
    memcpy(self->u[1], self->u[0], sizeof self->u[0]);
    iadp_state_difference(plant, sample->x, self->first.x, self->x[0]);
    note_resolution(self);
    bool saturated = false;
    for (size_t j = 0; j < plant->m; j++) {
        self->u[0][j] = sample->u[j] - self->first.u[j];
        saturated |= sample->u[j] <= plant->u_min[j] || sample->u[j] >= plant->u_max[j];
    }
    self->run = restarts ? 1 : self->run + 1;
    /* Clipping would pass for excitation, and so would the safe input that a run starts from. */
    for (size_t lag = 0; self->run > LAGS + 1 && !saturated && !self->was_saturated && lag < LAGS;
         lag++) {
        add_lag(self, lag);
    }
    self->was_saturated = saturated;
}

/* Takes out of the later columns what this one explains. */
static void eliminate(products *p, size_t column, size_t width) {
    for (size_t a = column + 1; a < width; a++) {
        double factor = p->sums[column][a] / p->sums[column][column];
        for (size_t b = a; b < width; b++) {
            p->sums[a][b] -= factor * p->sums[column][b];
        }
    }
}

/* For each input, the share of its variance that a least-squares fit to the states leaves. It is
 * NAN for one that never changes, which is the controller's to judge. */
static void find_shares(products sums, const iadp_plant *plant, double *shares) {
    products *p = &sums;
    size_t width = 1 + plant->n + plant->m;
    double variances[WIDTH] = {0};
    eliminate(p, 0, width);
    for (size_t k = 1; k < width; k++) {
        variances[k] = p->sums[k][k];
    }
    for (size_t k = 1; k <= plant->n; k++) {
        if (p->sums[k][k] > DEPENDENT * variances[k]) {
            eliminate(p, k, width);
        }
    }
    for (size_t j = 0, k = 1 + plant->n; j < plant->m; j++, k++) {
        shares[j] = variances[k] > 0 ? p->sums[k][k] / variances[k] : NAN;
    }
}

/* The sums as they would be if the states were rounded once more. */
static products rounded_again(const excitation *self, products p) {
    for (size_t i = 0; i < self->description->plant.n; i++) {
        p.sums[1 + i][1 + i] += p.sums[0][0] * self->resolution[i] * self->resolution[i] / 12;
    }
    return p;
}

static bool is_pure_feedback(double in_values, double in_changes, double if_rounded_again) {
    double from_rounding = if_rounded_again - in_values;
    return (in_values < LEAST_IN_VALUES && in_changes < LEAST_IN_CHANGES) ||
           (in_values < MOST_FROM_ROUNDING && in_values < 2 * from_rounding &&
            from_rounding < 2 * in_values);
}

static void note_coarse_state(const excitation *self, log_notes *notes) {
    const products *p = &self->values[0];
    for (size_t i = 0; i < self->description->plant.n; i++) {
        double mean = p->sums[0][1 + i] / p->sums[0][0];
        double deviation = sqrt(fmax(p->sums[1 + i][1 + i] / p->sums[0][0] - mean * mean, 0));
        if (deviation < FEWEST_STEPS * self->resolution[i]) {
            iadp_fail(notes_add(notes),
                      "\"%s\" is coarse: it moves in steps of %.3g, and varies by only %.3g. The "
                      "policy may be wrong; better log more digits, or excite the plant more.",
                      self->description->states[i].name, self->resolution[i], deviation);
            return;
        }
    }
}

bool excitation_check(const excitation *self, log_notes *notes, iadp_error *error) {
    const iadp_plant *plant = &self->description->plant;
    const char *faint = NULL;
    if (self->values[0].sums[0][0] < (double)(SAMPLES_PER_STATE * plant->n)) {
        return true;
    }
    for (size_t lag = 0; lag < LAGS; lag++) {
        double in_values[IADP_MAX_INPUTS] = {0};
        double in_changes[IADP_MAX_INPUTS] = {0};
        double if_rounded[IADP_MAX_INPUTS] = {0};
        find_shares(rounded_again(self, self->values[lag]), plant, if_rounded);
        find_shares(self->values[lag], plant, in_values);
        find_shares(self->changes[lag], plant, in_changes);
        for (size_t j = 0; j < plant->m; j++) {
            const char *name = self->description->inputs[j].name;
            if (is_pure_feedback(in_values[j], in_changes[j], if_rounded[j])) {
                return iadp_fail(error,
                                 "Nothing was learned: the log has no excitation, since \"%s\" is "
                                 "a linear function of the states. Record again with an "
                                 "independent signal added to it. (If a state merely mirrors the "
                                 "input, leave that state out.)",
                                 name);
            }
            faint = in_values[j] < LEAST_IN_VALUES ? name : faint;
        }
    }
    note_coarse_state(self, notes);
    if (faint != NULL) {
        iadp_fail(notes_add(notes),
                  "The excitation is faint: the states explain over 99.9%% of \"%s\". The policy "
                  "may be wrong; better record again with a larger signal added to the input.",
                  faint);
    }
    return true;
}
