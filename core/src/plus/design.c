#include "design.h"

#include "numbers.h"

enum {
    OPTIMISE,
    EVALUATE
};

/* Delay is ignored while it costs less phase than this, in radians, at the loop's bandwidth. */
static const double HARMLESS_PHASE = 0.05;
/* Gains are tried against somewhat more delay than was found. */
static const double DELAY_MARGIN = 1.15;
static const double WORTHWHILE = 0.99;
/* Restraint hardly slows a loop that is nearly deadbeat, or already as slow as its plant allows. */
static const double LITTLE_CHANGE = 0.97, DEADBEAT = 0.5;
static const double RESTRAINT_STEP = 4, MOST_RESTRAINT = 1e9, HASTY_RESTRAINT = 4;

static void begin_trial(plus_design *design, double restraint) {
    design->stage = OPTIMISE;
    design->trial_restraint = restraint;
    design->improved = false;
    iadp_plus_loop_optimise(&design->loop, restraint, design->limit, &design->doubling);
}

size_t iadp_plus_design_begin(plus_design *design, const iadp_config *config,
                              const plus_model *model) {
    iadp_plus_loop_init(&design->loop, config, model, design->discount);
    design->done = false;
    design->found = false;
    design->too_late = false;
    design->best_cost = INFINITY;
    begin_trial(design, 1);
    return iadp_plus_loop_setup_work(&design->loop);
}

double iadp_plus_design_mean_cost(const plus_design *design, const double *H, size_t stride) {
    double cost = 0;
    for (size_t i = 0; i < design->loop.n; i++) {
        cost += design->spread[i] * H[i * stride + i];
    }
    return cost;
}

static void keep_trial(plus_design *design) {
    design->found = true;
    design->restraint = design->trial_restraint;
    memcpy(design->optimum, design->trial_optimum, sizeof design->optimum);
    memcpy(design->K, design->trial_K, sizeof design->K);
    memcpy(design->P, design->trial_P, sizeof design->P);
}

static void begin_evaluation(plus_design *design, bool anticipates) {
    design->stage = EVALUATE;
    design->anticipates = anticipates;
    iadp_plus_loop_evaluate(&design->loop, design->trial_K, DELAY_MARGIN * design->delay,
                            design->limit, &design->doubling);
}

static void finish_optimising(plus_design *design) {
    const plus_loop *loop = &design->loop;
    bool first = design->trial_restraint == 1;
    if (!iadp_plus_loop_gain(loop, design->trial_restraint, &design->doubling, design->trial_K)) {
        design->done = true;
        return;
    }
    memcpy(design->trial_optimum, design->trial_K, sizeof design->trial_K);
    /* The sum counts the start in full, and the integral only half of it. */
    iadp_pack(design->trial_P, design->doubling.H, loop->n * loop->n);
    iadp_add_scaled(loop->n * loop->n, -0.5, loop->Q, design->trial_P);
    double before = design->bandwidth;
    design->bandwidth = iadp_plus_bandwidth(loop->n, loop->m, design->trial_K, loop->G);
    if (first) {
        keep_trial(design);
        design->unbounded = design->doubling.diverged;
        design->delay_matters = design->bandwidth * design->delay >= HARMLESS_PHASE;
        design->done = design->unbounded || !design->delay_matters;
    } else {
        design->done = design->bandwidth > LITTLE_CHANGE * before && design->bandwidth < DEADBEAT;
    }
    if (!design->done) {
        begin_evaluation(design, false);
    }
}

static size_t finish_evaluating(plus_design *design) {
    const plus_doubling *doubling = &design->doubling;
    double cost = iadp_plus_design_mean_cost(design, doubling->H, doubling->n);
    if (!doubling->diverged && cost < WORTHWHILE * design->best_cost) {
        design->best_cost = cost;
        design->improved = true;
        keep_trial(design);
    }
    size_t work = 0;
    design->too_late = isinf(design->best_cost);
    if (!design->anticipates) {
        work = iadp_plus_loop_anticipate(&design->loop, design->trial_optimum, design->delay,
                                         design->trial_K);
        begin_evaluation(design, true);
    } else if ((design->improved || design->too_late) &&
               design->trial_restraint < (design->hasty ? HASTY_RESTRAINT : MOST_RESTRAINT)) {
        begin_trial(design, RESTRAINT_STEP * design->trial_restraint);
    } else {
        design->done = true;
    }
    return work;
}

size_t iadp_plus_design_advance(plus_design *design) {
    size_t n = design->loop.n;
    size_t work = 6 * n * n * (design->loop.m + 2);
    if (!design->doubling.done) {
        return iadp_plus_doubling_step(&design->doubling);
    }
    if (design->stage == OPTIMISE) {
        finish_optimising(design);
        return work;
    }
    return work + finish_evaluating(design);
}
