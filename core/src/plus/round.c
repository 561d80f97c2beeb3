/* A round of learning: when to study, what to make of the result, and when to stop. */
#include "numbers.h"
#include "plus.h"

/* The work that any piece takes beside its arithmetic. */
static const size_t OVERHEAD = 60;
static const double FEWEST_ROWS = 128;
/* A plant is stable by itself if its motion dies out within this many settling times of its loop.
 */
static const double RECALL = 1000;
/* Studies and epochs both grow with the round's age. */
static const double STUDY_SPACING = 1.0 / 16, EPOCH_GROWTH = 1.6, FIRST_EPOCH = 8;
/* The nonlinear part is learned below the first doubt, and dropped above the second. */
static const double REFINING_DOUBT = 0.02, SPOILING_DOUBT = 0.2;

void iadp_plus_round_begin(plus_controller *self, bool again) {
    plus_study *study = &self->study;
    self->round = (plus_round){.again = again,
                               .next_study = (double)(self->shape.n + self->shape.m + 2),
                               .next_epoch = FIRST_EPOCH};
    study->stage = PLUS_STUDY_IDLE;
    study->caution.has_former = iadp_plus_model_responds(&self->shape, &self->law.model);
    self->round.former_settling = study->caution.has_former ? self->law.settling : 0;
    memcpy(study->caution.former, self->law.K, sizeof self->law.K);
    self->refinement.stage = PLUS_REFINEMENT_IDLE;
    self->law.curvature.used &= !again;
    iadp_plus_evidence_clear(&study->evidence);
    iadp_plus_fit_begin(&study->fit, &self->law.model);
    study->caution.may_rest = false;
    if (again) {
        const iadp_config *config = self->base.config;
        iadp_plus_study_recall(study, config,
                               ilogb(1 + RECALL * self->law.settling / config->plant.period));
    }
    iadp_plus_increments_break(&self->increments);
    iadp_plus_experience_clear(&self->experience);
    iadp_plus_watch_begin(&self->watch);
    iadp_plus_load_begin(&self->load, &self->shape, self->law.trim);
    memset(self->lateness.mismatch, 0, sizeof self->lateness.mismatch);
    iadp_plus_probe_begin(&self->probe);
    iadp_plus_round_reopen(self);
}

void iadp_plus_round_reopen(plus_controller *self) {
    self->round.open = true;
    self->round.urgent = false;
    self->round.opened = self->round.age;
    iadp_plus_doubt_raise(&self->round.doubt);
}

/* The settling times since the round was last opened. */
static double maturity_of(const plus_controller *self) {
    return (self->round.age - self->round.opened) * self->shape.step / self->law.settling;
}

static size_t begin_study(plus_controller *self) {
    plus_round *round = &self->round;
    bool new_epoch = round->age >= round->next_epoch;
    if (new_epoch) {
        round->next_epoch = round->age * EPOCH_GROWTH;
        round->refinement_due |=
            !self->from_log && round->doubt.mean < REFINING_DOUBT && maturity_of(self) > 1;
        memcpy(round->epoch_gains[1], round->epoch_gains[0], sizeof round->epoch_gains[0]);
        memcpy(round->epoch_gains[0], self->study.design.optimum, sizeof round->epoch_gains[0]);
    }
    round->next_study = round->age + fmax(2, round->age * STUDY_SPACING);
    iadp_plus_brief(self);
    iadp_plus_study_begin(&self->study, new_epoch);
    return 2000;
}

static void size_probe(plus_controller *self) {
    const plus_round *round = &self->round;
    bool hopeless = !round->doubt.responded && round->age > PLUS_PATIENCE;
    plus_need need = {.doubt = round->doubt.mean,
                      .noisiness = round->noisiness,
                      .input_doubt = hopeless ? 0 : round->doubt.input,
                      .first_cost = round->excursion.first_cost,
                      .stake = self->study.caution.has_former ? round->excursion.stake : INFINITY};

    iadp_plus_probe_meet(&self->probe, self->base.config, &need);
}

static size_t conclude_study(plus_controller *self) {
    plus_round *round = &self->round;
    plus_doubt *doubt = &round->doubt;
    plus_study *study = &self->study;
    study->stage = PLUS_STUDY_IDLE;
    bool succeeded = iadp_plus_study_succeeded(study);
    bool responds = succeeded && iadp_plus_model_responds(&self->shape, &study->fit.model);
    double settling = responds ? study->review.settling / self->stride : INFINITY;
    iadp_plus_doubt_add(doubt, responds ? study->review.doubt : 1,
                        responds ? 1 / study->fit.response : 1,
                        self->from_log ? 0 : (round->age - round->opened) / settling);
    if (succeeded && iadp_plus_doubt_favours_last(doubt)) {
        iadp_plus_adopt(self);
        self->law.curvature.used &= !doubt->trusted || doubt->mean < SPOILING_DOUBT;
    }
    round->noisiness = iadp_plus_fit_noisiness(&study->fit, &self->shape);
    size_probe(self);
    if (doubt->trusted) {
        iadp_plus_watch_calibrate(&self->watch, &self->shape, &study->fit);
    }
    if (round->age >= FEWEST_ROWS && !self->too_late &&
        iadp_plus_doubt_settled(doubt, maturity_of(self))) {
        round->open = false;
        self->smoothing = round->noisiness < 1 ? 0 : self->smoothing;
        round->refinement_due = doubt->mean < REFINING_DOUBT;
    }
    return 2000 + 1000 * self->shape.n;
}

/* Policy iteration assumes no delay, so it is left out where delay matters. */
static size_t begin_refinement(plus_controller *self) {
    self->round.refinement_due = false;
    if (!iadp_plus_bends_possible(&self->shape, &self->terms) || self->study.design.delay_matters ||
        !self->round.doubt.trusted) {
        return 0;
    }
    iadp_pack(self->refinement.bends.noise, self->watch.floor[0], self->shape.n);
    return iadp_plus_refinement_begin(&self->refinement, &self->law, &self->experience);
}

/* Experience that shows no bend, as near the setpoint, says nothing against an earlier one. */
static size_t conclude_refinement(plus_controller *self) {
    const plus_bends *bends = &self->refinement.bends;
    self->refinement.stage = PLUS_REFINEMENT_IDLE;
    if (bends->found) {
        self->law.curvature = bends->law.curvature;
        iadp_plus_law_refresh(&self->law, self->base.config);
    }
    return 1000;
}

/* Does the next piece of work, and returns its size; or SIZE_MAX if there is none. */
static size_t advance(plus_controller *self) {
    const plus_round *round = &self->round;
    if (self->study.stage == PLUS_STUDY_DONE) {
        return conclude_study(self);
    }
    if (self->study.stage != PLUS_STUDY_IDLE) {
        return iadp_plus_study_advance(&self->study, &self->shape, self->base.config);
    }
    if (round->open && round->age >= round->next_study) {
        return begin_study(self);
    }
    if (self->refinement.stage == PLUS_REFINEMENT_DONE) {
        return conclude_refinement(self);
    }
    if (self->refinement.stage != PLUS_REFINEMENT_IDLE) {
        return iadp_plus_refinement_advance(&self->refinement);
    }
    return round->refinement_due ? begin_refinement(self) : SIZE_MAX;
}

void iadp_plus_round_work(plus_controller *self, size_t budget) {
    size_t work = 0;
    while (work < budget) {
        budget -= work;
        work = advance(self);
        work += work < SIZE_MAX ? OVERHEAD : 0;
    }
}
