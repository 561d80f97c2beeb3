/* What iadp-plus learns, against the learning table, published gains and Riccati solutions. */
#include "check.h"
#include "riccati.h"
#include "table.h"
#include "trial.h"

#include <stdlib.h>

static void assert_meets(const table_line *lines, uint64_t seed) {
    for (; lines->name != NULL; lines++) {
        table_line line = *lines;
        line.duration = line.measure == measure_rest ? 120 : line.duration;
        outcome result = line.measure(&line, seed);
        if (!(result.value <= line.target)) {
            fail_msg("%s is %g, above %g", line.name, result.value, line.target);
        }
    }
}

static void meets_every_target(void **state) {
    (void)state;
    assert_meets(TARGETS, 1);
}

static void copes_with_the_further_cases(void **state) {
    (void)state;
    assert_meets(FURTHER, 1);
}

static iadp_estimates learn(const rig_spec *spec, double duration) {
    rig *learner = rig_open(spec);
    assert_true(rig_attempt(learner, duration, TRIAL_ATTEMPTS));
    iadp_estimates estimates;
    iadp_controller_estimates(learner->controller, &estimates);
    rig_close(learner);
    return estimates;
}

static void learns_the_published_gain_of_the_cart_pole(void **state) {
    (void)state;
    static const double GAIN[] = {-1, -31.868, -2.303, -8.175};
    iadp_estimates estimates = learn(&(rig_spec){.model = "cart-pole", .seed = 1}, 10);
    for (size_t i = 0; i < 4; i++) {
        assert_near(estimates.gain[i] / GAIN[i], 1, 0.015);
    }
    /* 1 / (M + m/4) and -3 / (4 l (M + m/4)), for a cart of 1 kg and a pole of 0.1 kg and 1 m. */
    assert_near(estimates.g_bar[2], 1 / 1.025, 0.005);
    assert_near(estimates.g_bar[3], -1.5 / 1.025, 0.005);
}

/* The distance between two arrays, over the length of the second. */
static double relative_error(size_t count, const double *values, const double *truth) {
    double error = 0;
    double length = 0;
    for (size_t k = 0; k < count; k++) {
        error = hypot(error, values[k] - truth[k]);
        length = hypot(length, truth[k]);
    }
    return error / length;
}

static void random_plants_give_their_riccati_solutions(void **state) {
    (void)state;
    static random_plant plant;
    static iadp_riccati exact;
    for (uint64_t seed = 201; seed <= 220; seed++) {
        random_plant_draw(&plant, &(plant_family){.duration = 6}, seed);
        rig *learner = rig_open(&plant.spec);
        assert_true(rig_attempt(learner, 6, TRIAL_ATTEMPTS));
        const iadp_objective *cost = &learner->config->objective;
        size_t n = plant.n;
        assert_true(iadp_riccati_solve(&exact, n, plant.m, plant.A, plant.B, cost->Q, cost->R));
        iadp_estimates estimates;
        iadp_controller_estimates(learner->controller, &estimates);
        assert_near(relative_error(n * plant.m, estimates.g_bar, plant.B), 0, 1e-3);
        /* Sampling lowers the best gain by about a period times the loop's bandwidth. */
        assert_near(relative_error(n * plant.m, estimates.gain, exact.K), 0, 0.03);
        for (size_t i = 0; i < n; i++) {
            double x[IADP_MAX_STATES] = {0};
            double u[IADP_MAX_INPUTS];
            double value = 0;
            x[i] = 0.01;
            assert_true(iadp_controller_evaluate(learner->controller, x, u, &value));
            assert_near(value / (1e-4 * exact.P[i * n + i]), 1, 0.01);
        }
        rig_close(learner);
    }
}

/* With powers of two, the runs differ only by the rounding of other pivots. */
static void units_do_not_change_what_is_learned(void **state) {
    (void)state;
    static const double STATES[] = {1024, 64, 1.0 / 512, 4096}, INPUTS[] = {1.0 / 2048};
    rig_spec spec = {.model = "cart-pole", .options = "{'noise':0.002,'delay':1}", .seed = 2};
    iadp_estimates plain = learn(&spec, 3);
    spec.state_units = STATES;
    spec.input_units = INPUTS;
    iadp_estimates scaled = learn(&spec, 3);
    for (size_t i = 0; i < 4; i++) {
        assert_near(scaled.gain[i] * STATES[i] / INPUTS[0], plain.gain[i], 1e-6);
        assert_near(scaled.g_bar[i] * INPUTS[0] / STATES[i], plain.g_bar[i], 1e-6);
    }
}

static void weights_of_states_and_inputs_shape_the_gain(void **state) {
    (void)state;
    /* Two separate plants dx = a x + b u, whose gains are (a + sqrt(a^2 + b^2 q / r)) / b. */
    rig_spec spec = {.model = "linear",
                     .options = "{'A':[[1,0],[0,-2]],'B':[[2,0],[0,-1]]}",
                     .settings = "{'Q':[6,3],'R':[3,0.25]}"};
    iadp_estimates estimates = learn(&spec, 5);
    assert_near(relative_error(4, estimates.gain, (double[]){2, 0, 0, -2}), 0, 0.01);
}

static void a_one_sided_input_lifts_a_weight_without_a_fall(void **state) {
    (void)state;
    rig *learner = rig_open(&(rig_spec){
        .model = "linear",
        .options = "{'A':[[0,1],[0,0]],'B':[0,2],'input_min':0,'load':-4.9,'start':[-0.5,0],"
                   "'state_min':[-3,-20],'noise':0.002}"});
    assert_true(rig_run(learner, 12));
    double u = 0;
    assert_true(iadp_controller_evaluate(learner->controller, (double[]){0, 0}, &u, NULL));
    assert_near(u, 4.9, 0.02);
    assert_near(learner->truth[0], 0, 0.02);
    rig_close(learner);
}

static void a_wrapped_angle_takes_the_short_way(void **state) {
    (void)state;
    rig *learner = rig_open(&(rig_spec){.model = "dc-motor",
                                        .options = "{'wrap_angles':true,'start':[2.8,0]}",
                                        .settings = "{'setpoint':[-3,0]}"});
    double nearest_zero = INFINITY;
    while (learner->elapsed < 8 && rig_step(learner)) {
        nearest_zero = fmin(nearest_zero, fabs(learner->sample.x[0]));
    }
    assert_true(nearest_zero > 2);
    assert_near(learner->sample.x[0], -3, 0.005);
    rig_close(learner);
}

static void the_nonlinear_part_finds_the_known_policy(void **state) {
    (void)state;
    rig *learner = rig_open(&(rig_spec){.model = "nonlinear-benchmark", .seed = 2});
    assert_true(rig_run(learner, 10));
    /* The best input is -(cos 2 x1 + 2) x2, where the linear policy has -3 x2. */
    for (int k = 1; k <= 4; k++) {
        double x[] = {0.2 * k, -0.2 * k};
        double u = 0;
        assert_true(iadp_controller_evaluate(learner->controller, x, &u, NULL));
        assert_near(u / (-(cos(2 * x[0]) + 2) * x[1]), 1, 0.1);
    }
    rig_close(learner);
}

static void bandwidth_lets_it_see_a_lag_of_many_periods(void **state) {
    (void)state;
    iadp_estimates estimates = learn(&(rig_spec){.model = "linear",
                                                 .options = "{'A':0.1,'B':0.1,'lag':1,'start':1}",
                                                 .settings = "{'bandwidth':0.3}"},
                                     100);
    assert_near(estimates.g_bar[0], 0.1, 0.003);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(meets_every_target),
        cmocka_unit_test(copes_with_the_further_cases),
        cmocka_unit_test(learns_the_published_gain_of_the_cart_pole),
        cmocka_unit_test(random_plants_give_their_riccati_solutions),
        cmocka_unit_test(units_do_not_change_what_is_learned),
        cmocka_unit_test(weights_of_states_and_inputs_shape_the_gain),
        cmocka_unit_test(a_one_sided_input_lifts_a_weight_without_a_fall),
        cmocka_unit_test(a_wrapped_angle_takes_the_short_way),
        cmocka_unit_test(the_nonlinear_part_finds_the_known_policy),
        cmocka_unit_test(bandwidth_lets_it_see_a_lag_of_many_periods),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
