#include "refinement.h"

#include "numbers.h"
#include "random.h"

enum {
    ITERATIONS = 4,
    POINTS = 256,
    REPLAYED = 6, /* starts from the experience */
    STARTS = 10,  /* the rest are from anywhere in its box */
    MOST_STEPS = 400
};

static const double RIDGE = 1e-3;
static const double SIMULATED_SETTLINGS = 3;
/* Shares of the linear policy's cost: on average over the replayed starts, from each of them, and
 * from the other starts. */
static const double CLEARLY_LESS = 0.985, NO_MORE = 1.01, NOT_MUCH_MORE = 1.06;

static const double ORIGIN[IADP_MAX_STATES];

size_t iadp_plus_refinement_begin(plus_refinement *refinement, const plus_law *law,
                                  const plus_experience *experience) {
    refinement->stage = PLUS_REFINEMENT_BEND;
    return iadp_plus_bends_begin(&refinement->bends, refinement->shape, law, experience);
}

static void finish(plus_refinement *refinement, bool accepted) {
    refinement->bends.law.curvature.used = accepted;
    refinement->stage = PLUS_REFINEMENT_DONE;
}

/* The policy's input at `e`, and dx/dt under it. */
static size_t respond(plus_refinement *refinement, bool refined, const double *e, double *u,
                      double *rate) {
    plus_law *law = &refinement->bends.law;
    iadp_policy policy = {.plant = &refinement->config->plant, .setpoint = ORIGIN};
    law->curvature.used = refined;
    iadp_plus_law_policy(law, refinement->terms, refinement->config, &policy);
    iadp_policy_command(&policy, e, u);
    return 300 + (refined ? 30 * refinement->terms->higher.count : 0) +
           iadp_plus_bends_rate(&refinement->bends, refinement->shape, refinement->terms, e, u,
                                rate);
}

static size_t begin_iteration(plus_refinement *refinement, size_t iteration) {
    refinement->stage = PLUS_REFINEMENT_GATHER;
    refinement->iteration = iteration;
    refinement->index = 0;
    return iadp_plus_sums_clear(&refinement->bends.fitted, refinement->terms->higher.count, 1);
}

static size_t bend(plus_refinement *refinement) {
    plus_bends *bends = &refinement->bends;
    if (!bends->done) {
        return iadp_plus_bends_advance(bends, refinement->shape, refinement->terms);
    }
    if (!bends->found) {
        finish(refinement, false);
        return 0;
    }
    iadp_plus_law_refresh(&bends->law, refinement->config);
    return begin_iteration(refinement, 0);
}

/* A replayed state, moved by `share` of the way towards a random place in the box. */
static void draw_state(plus_refinement *refinement, const double *entry, double share, double *e) {
    const plus_curvature *box = &refinement->bends.law.curvature;
    for (size_t i = 0; i < refinement->shape->n; i++) {
        double span = box->reach[i] + box->reach_below[i];
        double anywhere = span * plus_uniform(&refinement->random) - box->reach_below[i];
        e[i] = entry[i] + share * (anywhere - entry[i]);
    }
}

static void begin_solving(plus_refinement *refinement) {
    plus_bends *bends = &refinement->bends;
    for (size_t k = 0; k < bends->fitted.unknowns; k++) {
        double power = iadp_plus_sums_power(&bends->fitted, k);
        bends->ridge.penalty[k] = power > 0 ? RIDGE * power : 1;
    }
    iadp_plus_ridge_begin(&bends->ridge);
    refinement->stage = PLUS_REFINEMENT_SOLVE;
}

/* Under a fixed policy the residual is linear in the weights. */
static size_t gather(plus_refinement *refinement) {
    plus_bends *bends = &refinement->bends;
    const iadp_monomials *higher = &refinement->terms->higher;
    double e[IADP_MAX_STATES] = {0};
    double u[IADP_MAX_INPUTS];
    double rate[PLUS_MAX_CURVED_STATES];
    double row[PLUS_MAX_HIGHER + 1];
    double share = pow(plus_uniform(&refinement->random), 2);
    draw_state(refinement, bends->entries[refinement->index % bends->count], share, e);
    size_t work = respond(refinement, true, e, u, rate);
    iadp_monomials_rates(higher, e, rate, row);
    bends->law.curvature.used = false;
    row[higher->count] =
        -iadp_plus_law_residual(&bends->law, refinement->terms, refinement->config, e, rate, u);
    work += iadp_plus_sums_add(&bends->fitted, row);
    if (++refinement->index == POINTS) {
        begin_solving(refinement);
    }
    return work + 200 + 12 * higher->count;
}

/* Of some entries taken at random, the one whose cost to go is greatest. */
static const double *far_entry(plus_refinement *refinement, size_t draws) {
    const plus_bends *bends = &refinement->bends;
    const double *farthest = bends->entries[0];
    double greatest = -INFINITY;
    for (size_t k = 0; k < draws; k++) {
        const double *entry =
            bends->entries[(size_t)(plus_uniform(&refinement->random) * (double)bends->count)];
        double value = iadp_quadratic_form(refinement->shape->n, bends->law.P, entry);
        farthest = value > greatest ? entry : farthest;
        greatest = fmax(greatest, value);
    }
    return farthest;
}

/* The replayed starts go from the farthest inwards. */
static void begin_start(plus_refinement *refinement, size_t start) {
    size_t draws = start < REPLAYED ? (size_t)PLUS_EXPERIENCE / 4 >> start : 1;
    draw_state(refinement, far_entry(refinement, draws), start < REPLAYED ? 0 : 1,
               refinement->e[0]);
    memcpy(refinement->e[1], refinement->e[0], sizeof refinement->e[0]);
    memset(refinement->cost, 0, sizeof refinement->cost);
    refinement->index = start;
    refinement->taken = 0;
}

static void begin_simulating(plus_refinement *refinement) {
    double horizon = SIMULATED_SETTLINGS * refinement->bends.law.settling;
    refinement->step = fmax(refinement->config->plant.period, horizon / MOST_STEPS);
    refinement->steps = (size_t)ceil(horizon / refinement->step);
    refinement->mean_ratio = 0;
    refinement->stage = PLUS_REFINEMENT_SIMULATE;
    begin_start(refinement, 0);
}

static size_t solve(plus_refinement *refinement) {
    plus_bends *bends = &refinement->bends;
    if (!bends->ridge.done) {
        return iadp_plus_ridge_advance(&bends->ridge, &bends->fitted);
    }
    if (bends->ridge.failed) {
        finish(refinement, false);
        return 0;
    }

    iadp_plus_ridge_solve(&bends->ridge, &bends->fitted, 0, bends->law.curvature.weights);
    if (refinement->iteration + 1 < ITERATIONS) {
        begin_iteration(refinement, refinement->iteration + 1);
    } else {
        begin_simulating(refinement);
    }
    return 3 * bends->fitted.unknowns * bends->fitted.unknowns + 2000;
}

static size_t simulate_step(plus_refinement *refinement, bool refined) {
    const iadp_objective *objective = &refinement->config->objective;
    size_t n = refinement->shape->n;
    double *e = refinement->e[refined];
    double u[IADP_MAX_INPUTS];
    double rate[PLUS_MAX_CURVED_STATES];
    size_t work = respond(refinement, refined, e, u, rate);
    iadp_add_scaled(refinement->shape->m, -1, refinement->bends.law.trim, u);
    refinement->cost[refined] +=
        refinement->step * (iadp_quadratic_form(n, objective->Q, e) +
                            iadp_input_cost(objective, refinement->shape->m, u));
    iadp_add_scaled(n, refinement->step, rate, e);
    return work + 100;
}

static size_t simulate(plus_refinement *refinement) {
    if (refinement->taken++ < refinement->steps) {
        return simulate_step(refinement, false) + simulate_step(refinement, true);
    }
    double *cost = refinement->cost;
    for (size_t k = 0; k < 2; k++) {
        cost[k] +=
            iadp_quadratic_form(refinement->shape->n, refinement->bends.law.P, refinement->e[k]);
    }
    bool replayed = refinement->index < REPLAYED;
    double ratio = cost[1] / cost[0];
    refinement->mean_ratio += replayed ? ratio / REPLAYED : 0;
    if (!(ratio <= (replayed ? NO_MORE : NOT_MUCH_MORE)) || refinement->mean_ratio > CLEARLY_LESS) {
        finish(refinement, false);
    } else if (refinement->index + 1 == STARTS) {
        finish(refinement, true);
    } else {
        begin_start(refinement, refinement->index + 1);
    }
    return 2000;
}

size_t iadp_plus_refinement_advance(plus_refinement *refinement) {
    switch (refinement->stage) {
    case PLUS_REFINEMENT_BEND:
        return bend(refinement);
    case PLUS_REFINEMENT_GATHER:
        return gather(refinement);
    case PLUS_REFINEMENT_SOLVE:
        return solve(refinement);
    case PLUS_REFINEMENT_SIMULATE:
        return simulate(refinement);
    default:
        return 0;
    }
}
