#include "study.h"

#include <math.h>
#include <string.h>

enum {
    REWEIGHINGS = 2
};

static void enter(plus_study *study, plus_study_stage stage) {
    study->stage = stage;
    study->index = 0;
}

void iadp_plus_study_begin(plus_study *study, bool new_epoch) {
    enter(study, new_epoch ? PLUS_STUDY_AGE : PLUS_STUDY_SUMMARISE);
}

static size_t age(plus_study *study, const plus_shape *shape) {
    size_t work = iadp_plus_evidence_age(&study->evidence, shape->width, study->index);
    if (++study->index == PLUS_LEVELS) {
        iadp_plus_fit_age(&study->fit, shape);
        enter(study, PLUS_STUDY_SUMMARISE);
    }
    return 2 * work + 200;
}

static size_t summarise(plus_study *study, const plus_shape *shape) {
    size_t work = iadp_plus_fit_summarise(&study->fit, shape, &study->evidence, study->index);
    if (++study->index == PLUS_CELLS) {
        enter(study, PLUS_STUDY_FIT);
    }
    return work;
}

static size_t begin_design(plus_study *study, const plus_shape *shape, const iadp_config *config) {
    double stride = shape->step / config->plant.period;
    double delay = stride * iadp_plus_tap_delay(study->fit.model.taps) + study->other_delay;
    study->design.delay = fmax(delay, 0);
    iadp_plus_fit_spread(&study->fit, shape, study->design.spread);
    iadp_plus_design_begin(&study->design, config, &study->fit.model);
    enter(study, PLUS_STUDY_DESIGN);
    return 4 * shape->n * shape->n * (shape->n + shape->m);
}

static size_t fit(plus_study *study, const plus_shape *shape, const iadp_config *config) {
    size_t equation = study->index / (REWEIGHINGS + 1);
    if (equation < shape->n) {
        return study->index++ % (REWEIGHINGS + 1) < REWEIGHINGS
                   ? iadp_plus_fit_reweigh(&study->fit, shape, equation)
                   : iadp_plus_fit_conclude(&study->fit, shape, equation);
    }
    if (!study->seeks_taps) {
        return begin_design(study, shape, config);
    }
    study->seeks_taps = false;
    iadp_plus_taps_begin(&study->taps);
    enter(study, PLUS_STUDY_TAPS);
    return 0;
}

static size_t seek_taps(plus_study *study, const plus_shape *shape, const iadp_config *config) {
    if (!study->taps.done) {
        return iadp_plus_taps_advance(&study->taps, shape, &study->evidence, &study->fit);
    }
    bool changed = false;
    for (size_t k = 0; k < PLUS_TAPS; k++) {
        changed |= study->fit.model.taps[k] != study->taps.best[k];
        study->fit.model.taps[k] = study->taps.best[k];
    }
    if (!changed) {
        return begin_design(study, shape, config);
    }
    enter(study, PLUS_STUDY_SUMMARISE);
    return 0;
}

static size_t design(plus_study *study, const plus_shape *shape, const iadp_config *config) {
    if (!study->design.done) {
        return iadp_plus_design_advance(&study->design);
    }
    if (!study->design.found) {
        enter(study, PLUS_STUDY_DONE);
        return 0;
    }
    iadp_plus_review_begin(&study->review, config, &study->design, &study->fit.rival);
    enter(study, PLUS_STUDY_REVIEW);
    return 4 * shape->n * shape->n * (shape->n + shape->m);
}

static size_t review(plus_study *study) {
    size_t work = iadp_plus_review_advance(&study->review, &study->design);
    if (study->review.done) {
        enter(study, PLUS_STUDY_DONE);
    }
    return work;
}

size_t iadp_plus_study_advance(plus_study *study, const plus_shape *shape,
                               const iadp_config *config) {
    switch (study->stage) {
    case PLUS_STUDY_AGE:
        return age(study, shape);
    case PLUS_STUDY_SUMMARISE:
        return summarise(study, shape);
    case PLUS_STUDY_FIT:
        return fit(study, shape, config);
    case PLUS_STUDY_TAPS:
        return seek_taps(study, shape, config);
    case PLUS_STUDY_DESIGN:
        return design(study, shape, config);
    case PLUS_STUDY_REVIEW:
        return review(study);
    default:
        return 0;
    }
}
