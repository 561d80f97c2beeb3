/* How iadp-plus behaves during a run, and what it says about it. */
#include "check.h"
#include "trial.h"

#define NOISY_PENDULUM(more)                                                                \
    {                                                                                       \
        .model = "inverted-pendulum", .options = "{'input_limit':5,'noise':0.001" more "}", \
        .seed = 1                                                                           \
    }

/* Goes on until `until`, and asserts that the phase is `phase` all the way. */
static void assert_stays(rig *learner, const char *phase, double until) {
    while (learner->elapsed < until) {
        assert_true(rig_step(learner));
        assert_string_equal(rig_report(learner).phase, phase);
    }
}

static void the_phases_follow_a_change(void **state) {
    (void)state;
    static const char *const PHASES[] = {"probing", "learning", "converged", "relearning",
                                         "converged"};
    rig *learner = rig_open(&(rig_spec)NOISY_PENDULUM(",'change':{'time':5,'gain':-1}"));
    size_t at = 0;
    assert_near(rig_report(learner).richness, 0, 0);
    while (learner->elapsed < 10) {
        assert_true(rig_step(learner));
        iadp_report report = rig_report(learner);
        at += at < 4 && strcmp(report.phase, PHASES[at]) != 0;
        assert_string_equal(report.phase, PHASES[at]);
        assert_null(report.advice);
    }
    iadp_report report = rig_report(learner);
    iadp_estimates estimates;
    iadp_controller_estimates(learner->controller, &estimates);
    assert_int_equal(at, 4);
    assert_int_equal(report.rank, 3);
    assert_int_equal(report.full_rank, 3);
    assert_true(report.richness > 0.8 && report.sigma_min > 0.01);
    assert_near(estimates.g_bar[1], -3, 0.05);
    rig_close(learner);
}

static void the_bellman_residual_is_small_beside_the_cost(void **state) {
    (void)state;
    rig *learner = rig_open(&(rig_spec){.model = "f16"});
    assert_true(rig_run(learner, 12));
    assert_string_equal(rig_report(learner).phase, "converged");
    const double *x = learner->truth;
    double cost = x[0] * x[0] + x[1] * x[1] + x[2] * x[2];
    assert_true(rig_report(learner).residual != 0);
    assert_near(rig_report(learner).residual, 0, 0.01 * cost);
    rig_close(learner);
}

static void assert_advises(const rig_spec *spec, double duration, int attempts, const char *words) {
    rig *learner = rig_open(spec);
    rig_attempt(learner, duration, attempts);
    assert_contains(rig_report(learner).advice, words);
    rig_close(learner);
}

static void it_says_why_it_cannot_learn(void **state) {
    (void)state;
    assert_advises(&(rig_spec){.model = "f16", .options = "{'gain':0}"}, 5, 1, "no response");
    assert_advises(&(rig_spec){.model = "f16", .options = "{'gain':0,'noise':0.01}"}, 30, 1,
                   "no response");
    assert_advises(&(rig_spec){.model = "linear",
                               .options = "{'A':8,'B':8,'delay':30,'start':0.001}",
                               .period = 0.01},
                   10, 5, "too much delay");
    assert_advises(
        &(rig_spec){.model = "cart-pole",
                    .options = "{'noise':0.002,'random_load':0.3}",
                    .settings = "{'probe':0.01,'guard':{'type':'lqr','gain':[-1,-32,-2.3,-8.2]}}"},
        20, 1, "too little excitation");
}

static void a_dead_actuator_is_not_pushed_hard_for_long(void **state) {
    (void)state;
    rig *learner = rig_open(&(rig_spec){.model = "f16", .options = "{'gain':0}"});
    assert_true(rig_run(learner, 5));
    while (learner->elapsed < 20 && rig_step(learner)) {
        assert_near(learner->command[0], 0, 0.15 * 10 * sqrt(3) + 1e-9);
    }
    rig_close(learner);
}

static void a_new_load_is_trimmed_without_probing(void **state) {
    (void)state;
    rig *learner = rig_open(&(rig_spec)NOISY_PENDULUM(",'change':{'time':5,'load':0.5}"));
    assert_true(rig_run(learner, 4));
    assert_stays(learner, "converged", 10);
    assert_near(learner->truth[0], 0, 0.001);
    rig_close(learner);
}

static void a_wild_reading_is_no_change(void **state) {
    (void)state;
    rig *learner = rig_open(&(rig_spec)NOISY_PENDULUM(""));
    assert_true(rig_run(learner, 4));
    iadp_sample wild = learner->sample;
    double u = 0;
    wild.t += learner->plant.period / 2;
    wild.x[1] += 0.5;
    iadp_controller_act(learner->controller, &wild, &u);
    assert_true(iadp_controller_learn(learner->controller, &wild));
    assert_stays(learner, "converged", 8);
    rig_close(learner);
}

static void coarse_readings_at_rest_are_no_change(void **state) {
    (void)state;
    rig *learner = rig_open(&(rig_spec){.model = "cart-pole", .options = "{'resolution':0.003}"});
    assert_true(rig_run(learner, 10));
    assert_stays(learner, "converged", 60);
    rig_close(learner);
}

static void pausing_freezes_the_policy_and_resuming_goes_on(void **state) {
    (void)state;
    rig *learner = rig_open(&(rig_spec){.model = "cart-pole", .options = "{'noise':0.001}"});
    assert_true(rig_run(learner, 3));
    iadp_controller_set_learning(learner->controller, false);
    iadp_estimates before, after;
    iadp_controller_estimates(learner->controller, &before);
    while (learner->elapsed < 6) {
        double u = 0;
        assert_stays(learner, "frozen", learner->elapsed + 1e-9);
        assert_true(iadp_controller_evaluate(learner->controller, learner->sample.x, &u, NULL));
        assert_near(learner->command[0], u, 0);
    }
    iadp_controller_estimates(learner->controller, &after);
    assert_memory_equal(before.gain, after.gain, sizeof before.gain);
    iadp_controller_set_learning(learner->controller, true);
    assert_stays(learner, "learning", 7);
    assert_true(rig_run(learner, 14));
    assert_string_equal(rig_report(learner).phase, "converged");
    rig_close(learner);
}

static void a_new_setpoint_gets_its_trim_at_once(void **state) {
    (void)state;
    rig *learner = rig_open(&(rig_spec){.model = "linear", .options = "{'noise':0.001}"});
    assert_true(rig_run(learner, 6));
    /* dx2 = 2 x1 - x2 + u, so x1 = 1 needs u = -2. */
    double setpoint[] = {1, 0};
    double u = 0;
    iadp_controller_set_setpoint(learner->controller, setpoint);
    assert_true(iadp_controller_evaluate(learner->controller, setpoint, &u, NULL));
    assert_near(u, -2, 0.05);
    assert_stays(learner, "converged", 14);
    assert_near(learner->truth[0], 1, 0.003);
    rig_close(learner);
}

static void an_unreachable_setpoint_winds_nothing_up(void **state) {
    (void)state;
    rig *learner = rig_open(&(rig_spec){.model = "linear",
                                        .options = "{'A':-1,'B':0.5,'noise':0.001}",
                                        .settings = "{'setpoint':8}"});
    assert_true(rig_run(learner, 40));
    assert_near(learner->truth[0], 5, 0.01);
    iadp_controller_set_setpoint(learner->controller, (double[]){1});
    assert_true(rig_run(learner, 45));
    assert_near(learner->truth[0], 1, 0.03);
    rig_close(learner);
}

static void the_seed_alone_decides_the_probe(void **state) {
    (void)state;
    rig_spec spec = {.model = "cart-pole", .seed = 5};
    double first = rig_cost(&spec, 2);
    assert_near(rig_cost(&spec, 2), first, 0);
    spec.seed++;
    assert_true(rig_cost(&spec, 2) != first);
}

static void a_sample_too_large_to_learn_from_is_divergence(void **state) {
    (void)state;
    rig *learner = rig_open(&(rig_spec){.model = "f16"});
    assert_true(rig_run(learner, 1));
    iadp_sample huge = learner->sample;
    double u = NAN;
    huge.t += learner->plant.period;
    huge.x[0] = 1e200;
    iadp_controller_act(learner->controller, &huge, &u);
    assert_true(isfinite(u));
    assert_false(iadp_controller_learn(learner->controller, &huge));
    rig_spec again = {.model = "f16", .from = learner, .frozen = true};
    assert_near(rig_cost(&again, 10), 0.985, 0.01);
    rig_close(learner);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_phases_follow_a_change),
        cmocka_unit_test(the_bellman_residual_is_small_beside_the_cost),
        cmocka_unit_test(it_says_why_it_cannot_learn),
        cmocka_unit_test(a_dead_actuator_is_not_pushed_hard_for_long),
        cmocka_unit_test(a_new_load_is_trimmed_without_probing),
        cmocka_unit_test(a_wild_reading_is_no_change),
        cmocka_unit_test(coarse_readings_at_rest_are_no_change),
        cmocka_unit_test(pausing_freezes_the_policy_and_resuming_goes_on),
        cmocka_unit_test(a_new_setpoint_gets_its_trim_at_once),
        cmocka_unit_test(an_unreachable_setpoint_winds_nothing_up),
        cmocka_unit_test(the_seed_alone_decides_the_probe),
        cmocka_unit_test(a_sample_too_large_to_learn_from_is_divergence),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
