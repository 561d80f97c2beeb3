/* What is done with every sample while learning is on. */
#include "numbers.h"
#include "plus.h"
#include "trim.h"

/* The trim follows a drift for this many settling times. */
static const double PATIENCE = 1e4;
/* After this many settling times, the trim is believed, and the anchor starts to follow it. */
static const double MATURE = 3;
static const double ENTRIES_A_SETTLING = 100, LONGEST_ENTRY = 4096;

static double settling_rows(const plus_controller *self) {
    return self->law.settling / self->shape.step;
}

void iadp_plus_break(plus_controller *self) {
    iadp_plus_rows_break(&self->rows);
    self->residual = 0;
}

void iadp_plus_retrim(plus_controller *self) {
    plus_law *law = &self->law;
    double trim[IADP_MAX_INPUTS];
    double excess = iadp_plus_trim(self->base.config, &law->model, law->K, self->load.anchor,
                                   PATIENCE * law->settling, trim);
    if (!isnan(excess)) {
        iadp_pack(law->trim, trim, self->shape.m);
    }
}

static size_t follow_load(plus_controller *self, const double *entry) {
    plus_load *load = &self->load;
    double settling = settling_rows(self);
    if (!iadp_plus_load_add(load, &self->shape, entry, settling)) {
        return 0;
    }
    double share = load->age > MATURE * settling ? load->pending / 8 : 0;
    iadp_plus_load_estimate(load, &self->shape, settling, &self->law.model);
    iadp_plus_retrim(self);
    for (size_t j = 0; j < self->shape.m; j++) {
        load->anchor[j] += share * (self->law.trim[j] - load->anchor[j]);
    }
    size_t size = self->shape.n + self->shape.m;
    return 2 * size * size * (size + 8);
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
        if (self->round.trusted && !self->from_log) {
            changed |=
                iadp_plus_watch_check(&self->watch, shape, &self->law.model, levels[k], increment);
        }
    }
    if (changed) {
        iadp_plus_round_begin(self, true);
    }
    return count * (plus_triangle(shape->width) + 20 * shape->width);
}

static size_t take_row(plus_controller *self, const double *row) {
    const plus_shape *shape = &self->shape;
    const iadp_config *config = self->base.config;
    size_t n = shape->n;
    double entry[PLUS_MAX_ENTRY];
    iadp_state_difference(&config->plant, row, self->base.setpoint, entry);
    iadp_plus_felt_input(shape, self->law.model.taps, row, iadp_pack(&entry[n], &row[n], n));
    self->residual =
        iadp_plus_law_residual(&self->law, &self->terms, config, entry, &entry[n], &entry[2 * n]);
    if (self->round.open) {
        self->round.age++;
        double span = fmin(settling_rows(self), 4 * self->round.age);
        double length = iadp_clamp(span / ENTRIES_A_SETTLING, 1, LONGEST_ENTRY);
        iadp_plus_experience_add(&self->experience, shape, entry, (size_t)length, self->law.spread);
    }
    return follow_load(self, entry) + take_increments(self, row);
}

/* The feedback's second difference is nearly all noise, with six times its variance. */
static void note_echo(plus_controller *self) {
    for (size_t j = 0; j < self->shape.m; j++) {
        double bend = self->feedback[0][j] - 2 * self->feedback[1][j] + self->feedback[2][j];
        self->study.evidence.echo[PLUS_EPOCHS - 1][j] +=
            bend * bend / (6 * self->stride * self->stride);
    }
}

size_t iadp_plus_take(plus_controller *self, const iadp_sample *sample) {
    const plus_shape *shape = &self->shape;
    if (!iadp_plus_rows_add(&self->rows, shape, &self->base.config->plant, sample)) {
        iadp_plus_increments_break(&self->increments);
        iadp_plus_experience_break(&self->experience);
        iadp_pack(self->feedback[1], self->feedback[0], shape->m);
        iadp_pack(self->feedback[2], self->feedback[0], shape->m);
    }
    if (self->round.open) {
        note_echo(self);
    }
    memmove(self->feedback[1], self->feedback[0], 2 * sizeof self->feedback[0]);
    size_t work = 0;
    const double *row = NULL;
    while ((row = iadp_plus_rows_next(&self->rows, shape)) != NULL) {
        work += take_row(self, row);
    }
    return work;
}
