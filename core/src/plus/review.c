#include "review.h"

#include "matrix.h"
#include "numbers.h"

enum {
    SOLVE_RIVAL,
    FOLLOW_LOOP
};

/* Where feedback is weak, errors in B hardly change the cost, yet the trim depends on them. */
static const double INPUT_MATRIX_WEIGHT = 0.1;

size_t iadp_plus_review_begin(plus_review *review, const iadp_config *config,
                              const plus_design *design, const plus_model *rival) {
    review->stage = SOLVE_RIVAL;
    review->done = false;
    iadp_plus_loop_init(&review->rival, config, rival, 0);
    iadp_plus_loop_optimise(&review->rival, design->restraint, design->limit, &review->doubling);
    return iadp_plus_loop_setup_work(&review->rival);
}

/* The sum over the inputs, each at its range, of x'Wx for the columns x of `columns` (n x m). */
static double column_power(const plus_review *review, const double *W, const double *columns) {
    size_t n = review->rival.n;
    size_t m = review->rival.m;
    double power = 0;
    for (size_t j = 0; j < m; j++) {
        double x[IADP_MAX_STATES];
        for (size_t i = 0; i < n; i++) {
            x[i] = columns[i * m + j] * review->range[j];
        }
        power += iadp_quadratic_form(n, W, x);
    }
    return fmax(power, 0);
}

/* To second order, using a gain D away from the best costs the loop's sum of (Dx)'R(Dx). */
static void add_regret(plus_review *review, const plus_design *design, double *other) {
    const plus_loop *loop = &design->loop;
    iadp_add_scaled(loop->m * loop->n, -1, design->optimum, other);
    iadp_plus_loop_add_effort(loop, other, loop->n, review->doubling.H);
}

static void begin_following(plus_review *review, const plus_design *design) {
    const plus_loop *loop = &design->loop;
    size_t n = loop->n;
    double gain[PLUS_OBLONG];
    bool solved = iadp_plus_loop_gain(&review->rival, design->restraint, &review->doubling, gain);
    iadp_add_scaled(n * loop->m, -1, loop->G, review->rival.G);
    double input_doubt =
        column_power(review, design->P, review->rival.G) / column_power(review, design->P, loop->G);
    review->doubt = solved ? INPUT_MATRIX_WEIGHT * input_doubt : 1;
    memset(review->doubling.H, 0, n * n * sizeof(double));
    add_regret(review, design, gain);
    add_regret(review, design, review->earlier);
    iadp_plus_loop_close(loop, design->optimum, review->doubling.A);
    iadp_plus_doubling_begin(&review->doubling, n, false, design->limit);
    iadp_pack(review->step, loop->G, n * loop->m);
    memset(review->response, 0, sizeof review->response);
    review->motion = sqrt(column_power(review, loop->Q, loop->G));
    review->timed_motion = review->motion;
    review->stage = FOLLOW_LOOP;
}

/* Within its hold a tone's effect is its peak; afterwards, `pulses` earlier holds add to it. */
static void add_response(plus_review *review, const plus_design *design, size_t tone,
                         const double *states, double pulses) {
    size_t n = design->loop.n;
    size_t m = design->loop.m;
    double outputs[PLUS_MAX_REGRESSORS * IADP_MAX_INPUTS];
    iadp_matrix_multiply(m, n, m, design->optimum, states, iadp_pack(outputs, states, n * m));
    for (size_t j = 0; j < m; j++) {
        double *variance = review->response[tone][j];
        for (size_t i = 0; i < n + m; i++) {
            double square = outputs[i * m + j] * outputs[i * m + j];
            variance[i] = pulses > 0 ? variance[i] + pulses * square : fmax(variance[i], square);
        }
    }
}

static void follow_tones(plus_review *review, const plus_design *design) {
    size_t n = design->loop.n;
    size_t m = design->loop.m;
    int level = review->doubling.steps;
    for (size_t tone = 0; tone < PLUS_TONES && level <= review->reach; tone++) {
        if (level <= review->hold[tone]) {
            iadp_pack(review->pulse[tone], review->step, n * m);
            add_response(review, design, tone, review->step, 0);
        }
        if (level >= review->hold[tone]) {
            double later[PLUS_OBLONG];
            iadp_matrix_multiply(n, n, m, review->doubling.A, review->pulse[tone], later);
            add_response(review, design, tone, later, ldexp(0.7, level - review->hold[tone]));
        }
    }
}

/* The settling time is the mean time at which the step response moves. */
static void follow_step(plus_review *review, const plus_loop *loop) {
    double change[PLUS_OBLONG];
    iadp_matrix_multiply(loop->n, loop->n, loop->m, review->doubling.A, review->step, change);
    iadp_add_scaled(loop->n * loop->m, 1, change, review->step);
    double motion = sqrt(column_power(review, loop->Q, change));
    review->motion += motion;
    review->timed_motion += ldexp(1.5 * motion, review->doubling.steps);
}

static void finish(plus_review *review, const plus_design *design) {
    size_t n = design->loop.n;
    review->doubt += design->restraint * iadp_plus_design_mean_cost(design, review->doubling.H, n) /
                     iadp_plus_design_mean_cost(design, design->P, n);
    if (review->doubling.diverged || !(review->doubt >= 0 && review->doubt < 1)) {
        review->doubt = 1;
    }
    double longest = ldexp(1, design->limit);
    review->settling = fmin(review->timed_motion / review->motion, longest);
    review->done = true;
}

size_t iadp_plus_review_advance(plus_review *review, const plus_design *design) {
    size_t n = design->loop.n;
    size_t products = n * (n + 4) * (design->loop.m + 4);
    if (review->stage == SOLVE_RIVAL) {
        if (!review->doubling.done) {
            return iadp_plus_doubling_step(&review->doubling);
        }
        begin_following(review, design);
        return 8 * products;
    }
    follow_tones(review, design);
    follow_step(review, &design->loop);
    size_t work = iadp_plus_doubling_step(&review->doubling);
    if (review->doubling.done) {
        finish(review, design);
    }
    return work + 8 * products;
}
