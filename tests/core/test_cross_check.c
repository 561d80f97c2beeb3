/* The paper's pendulum over 80 s, against figures from separately written prototypes. */
#include "harness.h"

#define PAPER "{" PAPER_SETTINGS "}"
#define DISTURBED JSON({"scenario" : "disturbed"})
#define INVERTED JSON({"scenario" : "inverted-signs"})

static const char *const LEARNERS[] = {"iadp", "zsadp", "tadp"};

static void assert_cost(outcome result, double cost) {
    assert_false(result.overflowed);
    assert_near(result.metrics.cost, cost, 0.002 * cost);
}

static void vanishing_disturbance(void **state) {
    (void)state;
    const double energy[] = {0.142, 0.918, 1.260};
    const double deviation[] = {59.46, 63.31, 63.03};
    const double cost[] = {59.60, 64.25, 64.36};
    for (size_t i = 0; i < 3; i++) {
        iadp_metrics metrics = run("pendulum", "{}", LEARNERS[i], PAPER, 80).metrics;
        assert_int_equal(metrics.steps, 80000);
        assert_near(metrics.control_energy, energy[i], 0.001);
        assert_near(metrics.state_deviation, deviation[i], 0.02);
        assert_near(metrics.cost, cost[i], 0.02);
    }
    assert_near(run("pendulum", "{}", "none", "{}", 80).metrics.cost, 56.96, 0.02);
    assert_near(run("pendulum", "{}", "lqr", "{}", 80).metrics.cost, 42.42, 0.02);
}

static void a_plant_without_dx_gives_the_same_figures(void **state) {
    (void)state;
    outcome result = run("pendulum", JSON({"send_dx" : false}), "iadp", PAPER, 80);
    assert_near(result.metrics.control_energy, 0.142, 0.001);
    assert_near(result.metrics.cost, 59.60, 0.02);
}

static void scenarios_with_a_change(void **state) {
    (void)state;
    const double disturbed[] = {180.0, 182.1, 184.1};
    const double inverted[] = {59.7, 64.3, 64.3};
    for (size_t i = 0; i < 3; i++) {
        assert_cost(run("pendulum", DISTURBED, LEARNERS[i], PAPER, 80), disturbed[i]);
        assert_cost(run("pendulum", INVERTED, LEARNERS[i], PAPER, 80), inverted[i]);
    }
    assert_cost(run("pendulum", DISTURBED, "none", "{}", 80), 179.4);
    assert_cost(run("pendulum", INVERTED, "none", "{}", 80), 57.1);
}

static outcome lqr_told_of_the_change(const char *scenario, const char *changed_model) {
    iadp_sim *sim = simulator("pendulum", scenario);
    subject *before = build_for("lqr", "{}", sim);
    subject *after = build_for("lqr", changed_model, sim);
    outcome result = close_loop(before, sim, 20);
    carry_on(after, sim, 60000, &result);
    discard(before);
    discard(after);
    iadp_sim_destroy(sim);
    return result;
}

static void lqr_on_the_true_models(void **state) {
    (void)state;
    const char *slower = JSON({"A" : [ [ 0, 1 ], [ -2, -0.1 ] ], "B" : [ 0, 0.1 ]});
    const char *mirrored = JSON({"A" : [ [ 0, -1 ], [ 4.9, -0.2 ] ], "B" : [ 0, -0.25 ]});
    assert_cost(lqr_told_of_the_change(DISTURBED, slower), 155.0);
    /* The prototype's LQR saw the state without noise. Passing the noise on to the input costs
     * |K|^2 sigma^2 for 40 s, with K = [0.025, -0.558]. */
    const char *quiet = JSON({"scenario" : "inverted-signs", "scenario_noise" : 0});
    assert_cost(lqr_told_of_the_change(quiet, mirrored), 43.4);
    assert_cost(lqr_told_of_the_change(INVERTED, mirrored), 43.4 + 0.312 * 0.1 * 40);
}

static void other_rates_and_initial_weights(void **state) {
    (void)state;
    assert_cost(run("pendulum", "{}", "iadp", "{" PAPER_SETTINGS ",\"weights\":[1,0,1,0,0,0]}", 80),
                57.0);
    outcome faster = run("pendulum", "{}", "iadp", "{" PAPER_SETTINGS ",\"Gamma\":1e-3}", 80);
    assert_true(!faster.overflowed && faster.metrics.cost > 60);
    assert_true(run("pendulum", "{}", "iadp", "{" PAPER_SETTINGS ",\"Gamma\":1e-2}", 1).overflowed);
}

static void only_the_baselines_diverge_under_the_literal_noise(void **state) {
    (void)state;
    const char *loud = JSON({"scenario" : "inverted-signs", "scenario_noise" : 3.16});
    assert_false(run("pendulum", loud, "iadp", PAPER, 80).overflowed);
    assert_true(run("pendulum", loud, "zsadp", PAPER, 80).overflowed);
    assert_true(run("pendulum", loud, "tadp", PAPER, 80).overflowed);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(vanishing_disturbance),
        cmocka_unit_test(a_plant_without_dx_gives_the_same_figures),
        cmocka_unit_test(scenarios_with_a_change),
        cmocka_unit_test(lqr_on_the_true_models),
        cmocka_unit_test(other_rates_and_initial_weights),
        cmocka_unit_test(only_the_baselines_diverge_under_the_literal_noise),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
