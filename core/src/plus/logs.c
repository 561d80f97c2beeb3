/* Learning from samples whose inputs somebody else chose. */
#include "numbers.h"
#include "plus.h"

enum {
    FINAL_STUDIES = 4 * PLUS_DOUBTS
};

static const double MOST_DOUBT = 0.1;

static void begin_log(plus_controller *self) {
    self->from_log = true;
    self->rows.holds_back = true;
    iadp_plus_taps_for_delay(1 + iadp_plus_tap_delay(self->law.model.taps), self->law.model.taps);
    iadp_plus_round_begin(self, false);
}

bool iadp_plus_observe(iadp_controller *controller, const iadp_sample *sample) {
    plus_controller *self = (plus_controller *)controller;
    if (!self->from_log) {
        begin_log(self);
    }
    /* Nothing tells the probe from the feedback, so all of the input may be an echo of noise. */
    iadp_pack(self->feedback[0], sample->u, self->shape.m);
    iadp_plus_take(self, sample);
    iadp_plus_round_work(self, SIZE_MAX);
    return true;
}

static bool input_varies(const plus_controller *self, size_t j) {
    const plus_evidence *evidence = &self->study.evidence;
    size_t column = 2 * self->shape.n + j;
    for (size_t cell = 0; cell < PLUS_CELLS; cell += PLUS_LEVELS) {
        const double *products = iadp_plus_evidence_cell(evidence, self->shape.width, cell);
        if (evidence->count[cell] > 0 && plus_packed(products, column, column) > 0) {
            return true;
        }
    }
    return false;
}

bool iadp_plus_conclude(iadp_controller *controller, iadp_error *error) {
    plus_controller *self = (plus_controller *)controller;
    size_t fewest = 8 * (self->shape.n + self->shape.m);
    if (!self->from_log || self->round.age < (double)fewest) {
        return iadp_fail(error,
                         "the log is too short to learn from: it has %.0f usable periods, and at "
                         "least %zu are needed",
                         self->round.age, fewest);
    }
    for (size_t j = 0; j < self->shape.m; j++) {
        if (!input_varies(self, j)) {
            return iadp_fail(error,
                             "the log has no excitation: input %zu never changes, so its effect "
                             "cannot be learned; record again with a varying signal added to it",
                             j + 1);
        }
    }
    for (size_t k = 0; k < FINAL_STUDIES; k++) {
        iadp_plus_round_study_now(self);
    }
    if (self->round.doubt > MOST_DOUBT) {
        return iadp_fail(
            error, "the log has too little excitation to tell the input's effect from the "
                   "plant's own motion and noise, as when the input is pure feedback of the "
                   "states; record again with a larger independent signal added to the input");
    }
    self->round.open = false;
    return true;
}
