#include "study.h"

#include "numbers.h"

static void enter(plus_study *study, plus_study_stage stage) {
    study->stage = stage;
    study->index = 0;
}

void iadp_plus_study_begin(plus_study *study, bool new_epoch) {
    enter(study, new_epoch ? PLUS_STUDY_AGE : PLUS_STUDY_SUMMARISE);
}

void iadp_plus_study_recall(plus_study *study, const iadp_config *config, int limit) {
    static const double NO_GAIN[PLUS_OBLONG];
    iadp_plus_loop_init(&study->design.loop, config, &study->fit.prior, 0);
    iadp_plus_loop_evaluate(&study->design.loop, NO_GAIN, 0, limit, &study->design.doubling);
    enter(study, PLUS_STUDY_RECALL);
}

static size_t recall(plus_study *study) {
    plus_doubling *doubling = &study->design.doubling;
    size_t work = iadp_plus_doubling_step(doubling);
    if (doubling->done) {
        study->caution.may_rest = !doubling->diverged && doubling->steps < doubling->limit;
        enter(study, PLUS_STUDY_IDLE);
    }
    return work;
}

bool iadp_plus_study_succeeded(const plus_study *study) {
    return study->design.found && study->caution.design.found &&
           iadp_all_finite(PLUS_OBLONG, study->caution.design.K);
}

static size_t age(plus_study *study, const plus_shape *shape) {
    /* The first rows are often from far out, so they fade, and fast if later ones contradict them.
     */
    static const double AGREEMENT = 0.35, LEAST_KEPT = 0.05, MOST_KEPT = 0.7;
    double kept = iadp_clamp(AGREEMENT / fabs(study->fit.contradiction), LEAST_KEPT, MOST_KEPT);
    size_t work = iadp_plus_evidence_age(&study->evidence, shape->width, study->index, kept);
    if (++study->index == PLUS_LEVELS) {
        for (size_t i = 0; i < shape->n; i++) {
            iadp_plus_residuals_age(&study->fit.residuals[i]);
        }
        enter(study, PLUS_STUDY_SUMMARISE);
    }
    return work + 200;
}

static size_t summarise(plus_study *study, const plus_shape *shape) {
    size_t work = iadp_plus_fit_summarise(&study->fit, shape, &study->evidence, study->index);
    if (++study->index == PLUS_CELLS) {
        enter(study, PLUS_STUDY_FIT);
    }
    return work;
}

static size_t begin_design(plus_study *study, const plus_shape *shape, const iadp_config *config) {
    const plus_model *model = &study->fit.model;
    double stride = shape->step / config->plant.period;
    double delay = stride * (model->timing.delay + model->timing.lag) + study->other_delay;
    study->design.delay = fmax(delay, 0);
    iadp_plus_spread(&study->fit.summaries, shape, study->design.spread);
    enter(study, PLUS_STUDY_DESIGN);
    return 1000 + iadp_plus_design_begin(&study->design, config, model);
}

static size_t fit(plus_study *study, const plus_shape *shape, const iadp_config *config) {
    size_t equation = study->index / PLUS_FIT_STEPS;
    if (equation < shape->n) {
        return iadp_plus_fit_step(&study->fit, shape, equation, study->index++ % PLUS_FIT_STEPS);
    }
    if (!study->seeks_taps) {
        return begin_design(study, shape, config);
    }
    study->seeks_taps = false;
    iadp_plus_taps_begin(&study->taps);
    enter(study, PLUS_STUDY_TAPS);
    return 0;
}

/* A timing that is much changed needs a new fit. */
static size_t seek_taps(plus_study *study, const plus_shape *shape, const iadp_config *config) {
    if (!study->taps.done) {
        return iadp_plus_taps_advance(&study->taps, shape, &study->evidence, &study->fit);
    }
    plus_timing before = study->fit.model.timing;
    iadp_plus_model_set_timing(&study->fit.model, study->taps.best);
    if (!iadp_plus_timings_differ(before, study->taps.best)) {
        return begin_design(study, shape, config);
    }
    enter(study, PLUS_STUDY_SUMMARISE);
    return 0;
}

static size_t design(plus_study *study, const iadp_config *config) {
    if (!study->design.done) {
        return iadp_plus_design_advance(&study->design);
    }
    if (!study->design.found) {
        enter(study, PLUS_STUDY_DONE);
        return 0;
    }
    enter(study, PLUS_STUDY_REVIEW);
    return iadp_plus_review_begin(&study->review, config, &study->design, &study->fit.rival);
}

static size_t review(plus_study *study, const iadp_config *config) {
    if (!study->review.done) {
        return iadp_plus_review_advance(&study->review, &study->design);
    }
    enter(study, PLUS_STUDY_CAUTION);
    return iadp_plus_caution_begin(&study->caution, config, &study->fit.model, &study->design);
}

static size_t be_cautious(plus_study *study, const iadp_config *config) {
    if (!study->caution.done) {
        return iadp_plus_caution_advance(&study->caution, config, &study->fit.model,
                                         &study->design);
    }
    enter(study, PLUS_STUDY_DONE);
    return 0;
}

size_t iadp_plus_study_advance(plus_study *study, const plus_shape *shape,
                               const iadp_config *config) {
    switch (study->stage) {
    case PLUS_STUDY_RECALL:
        return recall(study);
    case PLUS_STUDY_AGE:
        return age(study, shape);
    case PLUS_STUDY_SUMMARISE:
        return summarise(study, shape);
    case PLUS_STUDY_FIT:
        return fit(study, shape, config);
    case PLUS_STUDY_TAPS:
        return seek_taps(study, shape, config);
    case PLUS_STUDY_DESIGN:
        return design(study, config);
    case PLUS_STUDY_REVIEW:
        return review(study, config);
    case PLUS_STUDY_CAUTION:
        return be_cautious(study, config);
    default:
        return 0;
    }
}
