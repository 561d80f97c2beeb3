/* A round of learning: when to study, what to make of the result, and when to stop. */
#include "numbers.h"
#include "plus.h"

/* Bounds on the doubt, which is a share of the cost. */
static const double TRUSTED = 0.05, CONVERGED = 0.002;
/* The probe is at its full size above this doubt, and never below this share of it. */
static const double FULL_PROBE_DOUBT = 0.004, LEAST_PROBE = 0.25;
/* A round lasts at least this many settling times, and is less exacting after this many. */
static const double SHORTEST = 3, WEARY = 12;
static const double FEWEST_ROWS = 128;
static const double STUDY_SPACING = 1.0 / 16, EPOCH_GROWTH = 1.6, FIRST_EPOCH = 32;
/* The design looks this many times as far ahead as the round has lasted. */
static const double FORESIGHT = 256;

void iadp_plus_round_begin(plus_controller *self, bool again) {
    self->round = (plus_round){.again = again, .next_epoch = FIRST_EPOCH};
    self->round.next_study = (double)(self->shape.n + self->shape.m + 2);
    self->study.stage = PLUS_STUDY_IDLE;
    self->law.curvature.used &= !again;
    iadp_plus_evidence_clear(&self->study.evidence);
    iadp_plus_fit_begin(&self->study.fit, &self->law.model);
    iadp_plus_increments_break(&self->increments);
    iadp_plus_experience_clear(&self->experience);
    iadp_plus_watch_begin(&self->watch);
    iadp_plus_load_begin(&self->load, &self->shape, self->law.trim);
    memset(self->lateness.mismatch, 0, sizeof self->lateness.mismatch);
    iadp_plus_probe_begin(&self->probe);
    iadp_plus_round_reopen(self);
}

void iadp_plus_round_reopen(plus_controller *self) {
    plus_round *round = &self->round;
    round->open = true;
    round->doubt = 1;
    for (size_t k = 0; k < PLUS_DOUBTS; k++) {
        round->doubts[k] = 1;
    }
}

/* The longest hold, in periods, that the round is old enough to learn from and the loop needs. */
static double longest_hold(const plus_controller *self) {
    const iadp_config *config = self->base.config;
    double hold = self->round.age * self->stride / 4;
    if (self->round.doubt < 1) {
        hold = fmin(hold, self->law.settling / config->plant.period / 2);
    }
    return fmin(hold, 2 / (config->plus.bandwidth * config->plant.period));
}

static void begin_study(plus_controller *self) {
    plus_round *round = &self->round;
    plus_study *study = &self->study;
    const iadp_config *config = self->base.config;
    bool new_epoch = round->age >= round->next_epoch;
    if (new_epoch) {
        round->next_epoch = round->age * EPOCH_GROWTH;
        memcpy(round->epoch_gains[1], round->epoch_gains[0], sizeof round->epoch_gains[0]);
        memcpy(round->epoch_gains[0], study->design.optimum, sizeof round->epoch_gains[0]);
    }
    round->next_study = round->age + fmax(2, round->age * STUDY_SPACING);
    for (size_t i = 0; i < self->shape.n; i++) {
        study->fit.quantum[i] = iadp_plus_rows_quantum(&self->rows, i);
    }
    study->seeks_taps = round->studies++ % 2 == 1;
    study->other_delay = self->from_log ? -self->stride : iadp_plus_lateness(&self->lateness);
    double periods = round->age * self->stride;
    double known = self->law.settling / config->plant.period;
    bool inherited = iadp_plus_model_responds(&self->shape, &study->fit.prior);
    study->design.limit = ilogb(fmax(FORESIGHT * periods, inherited ? 16 * known : 1)) + 1;
    memcpy(study->review.earlier, self->from_log ? study->design.optimum : round->epoch_gains[1],
           sizeof study->review.earlier);
    memcpy(study->review.range, self->range, sizeof self->range);
    iadp_plus_probe_holds(longest_hold(self), study->review.hold);
    study->review.reach = ilogb(fmax(periods, 16));
    iadp_plus_study_begin(study, new_epoch);
}

static void note_richness(plus_controller *self) {
    const plus_fit *fit = &self->study.fit;
    self->sigma_min = 1;
    self->rank = self->shape.n + self->shape.m;
    for (size_t i = 0; i < self->shape.n; i++) {
        self->sigma_min = fmin(self->sigma_min, fit->independence[i]);
        self->rank = fit->rank[i] < self->rank ? fit->rank[i] : self->rank;
    }
    self->richness = iadp_clamp(log(self->round.doubt) / log(CONVERGED), 0, 1);
}

static void note_doubt(plus_round *round, double doubt) {
    round->doubts[round->studies % PLUS_DOUBTS] = doubt;
    round->doubt = 0;
    for (size_t k = 0; k < PLUS_DOUBTS; k++) {
        round->doubt += round->doubts[k] / PLUS_DOUBTS;
    }
}

static void adopt(plus_controller *self) {
    const plus_study *study = &self->study;
    const iadp_config *config = self->base.config;
    double period = config->plant.period;
    plus_law *law = &self->law;
    memcpy(law->model.A, study->fit.model.A, sizeof law->model.A);
    memcpy(law->model.B, study->fit.model.B, sizeof law->model.B);
    memcpy(law->model.taps, study->fit.model.taps, sizeof law->model.taps);
    memcpy(law->K, study->design.K, sizeof law->K);
    memcpy(law->P, study->design.P, sizeof law->P);
    memcpy(law->spread, study->design.spread, sizeof law->spread);
    law->shown_delay = fmax(study->other_delay, 0) * period;
    law->hidden_delay = fmax(study->design.delay * period - law->shown_delay, 0);
    law->settling = study->review.settling * period;
    iadp_plus_law_refresh(law, config);
    self->too_late = study->design.too_late;
    iadp_plus_probe_plan(&self->probe, config, self->base.setpoint, &study->review);
}

static bool has_converged(const plus_controller *self) {
    const plus_round *round = &self->round;
    double maturity = round->age * self->shape.step / self->law.settling;
    double weariness = maturity / WEARY;
    return round->age >= FEWEST_ROWS && maturity >= SHORTEST && !self->too_late &&
           round->doubt < fmin(CONVERGED * (1 + weariness * weariness), TRUSTED);
}

static void conclude_study(plus_controller *self) {
    plus_round *round = &self->round;
    plus_study *study = &self->study;
    study->stage = PLUS_STUDY_IDLE;
    if (study->design.found) {
        adopt(self);
    }
    bool responds = iadp_plus_model_responds(&self->shape, &self->law.model);
    note_doubt(round, study->design.found && responds ? study->review.doubt : 1);
    note_richness(self);
    self->probe.wanted = iadp_clamp(sqrt(round->doubt / FULL_PROBE_DOUBT), LEAST_PROBE, 1);
    round->trusted |= round->doubt < TRUSTED;
    if (round->trusted) {
        iadp_plus_watch_calibrate(&self->watch, &self->shape, &study->fit);
    }
    round->open = self->from_log || !has_converged(self);
}

void iadp_plus_round_work(plus_controller *self, size_t budget) {
    plus_study *study = &self->study;
    if (study->stage == PLUS_STUDY_IDLE && self->round.open &&
        self->round.age >= self->round.next_study) {
        begin_study(self);
    }
    for (size_t spent = 0; spent < budget && study->stage != PLUS_STUDY_IDLE;) {
        if (study->stage == PLUS_STUDY_DONE) {
            conclude_study(self);
        } else {
            spent += iadp_plus_study_advance(study, &self->shape, self->base.config);
        }
    }
}

void iadp_plus_round_study_now(plus_controller *self) {
    self->round.next_study = 0;
    iadp_plus_round_work(self, SIZE_MAX);
}
