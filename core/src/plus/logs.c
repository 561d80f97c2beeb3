/* Learning from samples whose inputs somebody else chose. */
#include "numbers.h"
#include "plus.h"

enum {
    FINAL_STUDIES = 4 * PLUS_DOUBTS,
    ROWS_A_REGRESSOR = 8
};

/* An input is pure feedback if less than this share of its changes is its own. */
static const double LEAST_FREEDOM = 1e-3;
static const double MOST_DOUBT = 0.05;

static void begin_log(plus_controller *self) {
    plus_timing timing = self->law.model.timing;
    timing.delay++;
    self->from_log = true;
    self->rows.holds_back = true;
    iadp_plus_model_set_timing(&self->law.model, timing);
    iadp_plus_round_begin(self, false);
}

bool iadp_plus_observe(iadp_controller *controller, const iadp_sample *sample) {
    plus_controller *self = (plus_controller *)controller;
    if (!self->from_log) {
        begin_log(self);
    }
    iadp_plus_purity_add(&self->purity, &controller->config->plant, sample);
    /* Nothing tells the probe from the feedback, so all of the input may be an echo of noise. */
    iadp_pack(self->foreign[0], sample->u, self->shape.m);
    iadp_plus_take(self, sample);
    iadp_plus_round_work(self, SIZE_MAX);
    return !self->overflowed;
}

static bool check_inputs(const plus_controller *self, iadp_error *error) {
    for (size_t j = 0; j < self->shape.m; j++) {
        double freedom = iadp_plus_purity_freedom(&self->purity, &self->base.config->plant, j);
        if (!(freedom >= LEAST_FREEDOM)) {
            return iadp_fail(error,
                             "the log has no excitation: input %zu %s, so its effect cannot be "
                             "learned; record again with an independent varying signal added to it",
                             j + 1,
                             isnan(freedom)
                                 ? "never changes"
                                 : "is pure feedback of the states, or follows another input");
        }
    }
    return true;
}

bool iadp_plus_conclude(iadp_controller *controller, iadp_error *error) {
    plus_controller *self = (plus_controller *)controller;
    plus_round *round = &self->round;
    size_t fewest = ROWS_A_REGRESSOR * (self->shape.n + self->shape.m);
    if (!self->from_log || round->age < (double)fewest) {
        return iadp_fail(error,
                         "the log is too short to learn from: it has %.0f usable periods, and at "
                         "least %zu are needed",
                         round->age, fewest);
    }
    if (!check_inputs(self, error)) {
        return false;
    }
    for (size_t k = 0; k < FINAL_STUDIES; k++) {
        round->next_study = 0;
        iadp_plus_round_work(self, SIZE_MAX);
    }
    if (round->doubt.mean > MOST_DOUBT || !round->doubt.responded) {
        return iadp_fail(error,
                         "the log has too little excitation to tell the input's effect from the "
                         "plant's own motion and noise; record for longer, or with a larger "
                         "independent signal added to the input");
    }
    round->doubt.trusted = true;
    plus_wariness wariness = {self->study.fit.load_variance, round->excursion.recent};
    iadp_plus_load_estimate(&self->load, &self->shape, self->law.settling / self->shape.step,
                            &wariness, false, &self->law.model);

    iadp_plus_retrim(self);
    round->open = false;
    return true;
}
