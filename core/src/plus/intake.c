/* What is done with every sample while learning is on. */
#include "numbers.h"
#include "plus.h"
#include "trim.h"

/* The trim follows a drift for this many settling times. */
static const double PATIENCE = 1e4;
/* Before the model is trusted, a trim is used only within the limits and below this doubt. */
static const double TRIM_DOUBT = 0.1;
/* After this many settling times the anchor follows the trim, over this many of the load's windows.
 */
static const double MATURE = 3, ANCHOR_WINDOWS = 8;
/* The relative error of B, squared, at which it is first acted on; and the settling times after
 * which a state that hardly moves has stalled. */
static const double FIRST_RESPONSE = 0.6, STALLED = 0.5;
/* Beyond this, the sums that are made of an entry could overflow. */
static const double LARGEST_SQUARE = 1e120;
/* The replay buffer gets so many entries in a settling time. */
static const double ENTRIES_A_SETTLING = 100, LONGEST_ENTRY = 4096;

void iadp_plus_retrim(plus_controller *self) {
    const plus_round *round = &self->round;
    plus_law *law = &self->law;
    double trim[IADP_MAX_INPUTS];
    double excess = iadp_plus_trim(self->base.config, &law->model, law->K, self->load.anchor,
                                   PATIENCE * law->settling, trim);
    /* With no rows yet, the model is an earlier run's. */
    bool believed = round->doubt.trusted || round->urgent || round->age == 0 ||
                    (excess == 0 && round->doubt.mean < TRIM_DOUBT);
    if (!isnan(excess)) {
        iadp_pack(law->trim, believed ? trim : self->load.anchor, self->shape.m);
    }
}

/* The curvature belongs to the old setpoint. */
void iadp_plus_setpoint_changed(iadp_controller *controller, const double *previous) {
    plus_controller *self = (plus_controller *)controller;
    double shift[IADP_MAX_STATES];
    iadp_state_difference(&controller->config->plant, controller->setpoint, previous, shift);
    self->law.curvature.used = false;
    self->refinement.stage = PLUS_REFINEMENT_IDLE;
    iadp_plus_experience_clear(&self->experience);
    iadp_plus_excursion_shift(&self->round.excursion, &self->shape, shift);
    iadp_plus_load_shift(&self->load, &self->shape, shift, &self->law.model);
    iadp_plus_retrim(self);
    iadp_pack(self->load.anchor, self->law.trim, self->shape.m);
}

/* Only a trim can end a stall, or give room to an input that rests at its limit. Then even a rough
 * one is better than none. */
static bool needs_trim(const plus_controller *self, double settling) {
    const iadp_config *config = self->base.config;
    const plus_round *round = &self->round;
    bool cornered = false;
    for (size_t j = 0; j < self->shape.m; j++) {
        cornered |= self->load.anchor[j] <= iadp_plus_input_low(config, j) ||
                    self->load.anchor[j] >= iadp_plus_input_high(config, j);
    }
    return (cornered && round->doubt.input < FIRST_RESPONSE) ||
           (round->doubt.responded && self->load.age > STALLED * settling &&
            iadp_plus_load_is_stalled(&self->load, &self->shape, config->objective.Q,
                                      round->excursion.recent, self->law.settling));
}

static size_t follow_load(plus_controller *self, const double *entry, double settling) {
    plus_round *round = &self->round;
    plus_load *load = &self->load;
    if (!iadp_plus_load_add(load, &self->shape, entry, settling)) {
        return 0;
    }
    bool trusted = round->doubt.trusted;
    if (round->urgent && trusted) {
        iadp_pack(load->anchor, self->law.trim, self->shape.m);
    }
    round->urgent = !trusted && (round->urgent || needs_trim(self, settling));
    double share = trusted && load->age > MATURE * settling ? load->pending / ANCHOR_WINDOWS : 0;
    plus_wariness wariness = {.variance = trusted ? NULL : self->study.fit.load_variance,
                              .recent = round->excursion.recent};
    iadp_plus_load_estimate(load, &self->shape, settling, round->open ? &wariness : NULL,
                            round->urgent, &self->law.model);
    iadp_plus_retrim(self);
    for (size_t j = 0; j < self->shape.m; j++) {
        load->anchor[j] += share * (self->law.trim[j] - load->anchor[j]);
    }
    size_t size = self->shape.n + self->shape.m;
    return 2 * size * size * (size + 12);
}

static size_t take_increments(plus_controller *self, const double *row) {
    const plus_shape *shape = &self->shape;
    size_t levels[2];
    size_t count = iadp_plus_increments_add(&self->increments, shape->width, row, levels);
    bool changed = false;
    for (size_t k = 0; k < count; k++) {
        const double *increment = iadp_plus_increments_newest(&self->increments, levels[k]);
        if (self->round.open) {
            iadp_plus_evidence_add(&self->study.evidence, shape->width, levels[k], increment);
        }
        if (self->round.doubt.trusted) {
            changed |=
                iadp_plus_watch_check(&self->watch, shape, &self->law.model, levels[k], increment);
        }
    }
    if (changed) {
        iadp_plus_round_begin(self, true);
    }
    return count * (plus_triangle(shape->width) + 20 * shape->width);
}

static void remember(plus_controller *self, const double *entry, double settling) {
    plus_round *round = &self->round;
    round->age++;
    iadp_plus_excursion_add(&round->excursion, &self->shape, &self->base.config->objective,
                            self->study.caution.former, settling, entry);
    double length =
        iadp_clamp(fmin(settling, 4 * round->age) / ENTRIES_A_SETTLING, 1, LONGEST_ENTRY);
    iadp_plus_experience_add(&self->experience, &self->shape, entry, (size_t)length,
                             self->law.spread);
}

static size_t take_row(plus_controller *self, const double *row) {
    const plus_shape *shape = &self->shape;
    const iadp_config *config = self->base.config;
    size_t n = shape->n;
    double settling = self->law.settling / shape->step;
    double entry[PLUS_MAX_ENTRY];
    iadp_state_difference(&config->plant, row, self->base.setpoint, entry);
    iadp_plus_felt_input(shape, self->law.model.taps, row, iadp_pack(&entry[n], &row[n], n));
    if (!(iadp_dot(plus_entry_width(shape), entry, entry) < LARGEST_SQUARE)) {
        self->overflowed = true;
        return 0;
    }
    self->residual =
        iadp_plus_law_residual(&self->law, &self->terms, config, entry, &entry[n], &entry[2 * n]);
    if (self->round.open) {
        remember(self, entry, settling);
    }
    size_t work = 12 * n * n + follow_load(self, entry, settling);
    return work + take_increments(self, row);
}

/* Another controller's gain is unknown, so the noise that it echoes is measured: the second
 * difference of its commands is nearly all noise, with six times the variance. */
static void note_echo(plus_controller *self) {
    for (size_t j = 0; j < self->shape.m; j++) {
        double bend = self->foreign[0][j] - 2 * self->foreign[1][j] + self->foreign[2][j];
        self->study.evidence.echo[PLUS_EPOCHS - 1][j] +=
            bend * bend / (6 * self->stride * self->stride);
    }
}

size_t iadp_plus_take(plus_controller *self, const iadp_sample *sample) {
    const plus_shape *shape = &self->shape;
    if (!iadp_plus_rows_add(&self->rows, shape, &self->base.config->plant, sample)) {
        iadp_plus_increments_break(&self->increments);
        iadp_plus_experience_break(&self->experience);
        iadp_plus_excursion_break(&self->round.excursion, shape);
    }
    if ((self->from_log || self->guard.holding) && self->round.excursion.stretch > 1) {
        note_echo(self);
    }
    memmove(self->foreign[1], self->foreign[0], 2 * sizeof self->foreign[0]);
    size_t work = 0;
    const double *row = NULL;
    while ((row = iadp_plus_rows_next(&self->rows, shape)) != NULL) {
        work += take_row(self, row);
    }
    return work;
}
