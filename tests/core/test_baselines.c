#include "harness.h"

static void none_holds_the_safe_input(void **state) {
    (void)state;
    iadp_plant plant = open_plant(1, 1);
    plant.u_safe[0] = -0.5;
    subject *s = build("none", "{}", &plant);
    assert_near(step(s, &(iadp_sample){.x = {3}}), -0.5, 0);
    assert_int_equal(iadp_controller_knowledge_count(s->controller), 0);
    assert_null(iadp_controller_basis(s->controller));
    assert_false(iadp_controller_conclude(s->controller, &s->error));
    assert_contains(s->error.message, "does not learn from logs");
    discard(s);
}

static void lqr_finds_the_known_cart_pole_gain_and_balances(void **state) {
    (void)state;
    const double known[] = {-1, -31.868, -2.303, -8.175};
    iadp_sim *sim = simulator("cart-pole", "{}");
    subject *s = build_for("lqr", "{}", sim);
    iadp_estimates estimates;
    iadp_controller_estimates(s->controller, &estimates);
    outcome result = close_loop(s, sim, 15);
    for (size_t i = 0; i < 4; i++) {
        assert_near(estimates.gain[i], known[i], 1e-3);
        assert_near(result.x[i], 0, 1e-4);
    }
    discard(s);
    iadp_sim_destroy(sim);
}

static void the_value_of_lqr_is_the_cost_that_it_then_incurs(void **state) {
    (void)state;
    iadp_sim *sim = simulator("f16", "{}");
    subject *s = build_for("lqr", JSON({"R" : 0.1, "Q" : [ 1, 2, 3 ]}), sim);
    double u = 0, value = 0;
    assert_true(iadp_controller_evaluate(s->controller, (double[]){1, -1, 1}, &u, &value));
    assert_near(close_loop(s, sim, 30).metrics.cost, value, 0.005 * value);
    discard(s);
    iadp_sim_destroy(sim);
}

static void lqr_saturates_about_its_trim(void **state) {
    (void)state;
    iadp_plant plant = open_plant(1, 1);
    plant.u_min[0] = 0;
    subject *s = build("lqr", JSON({"gain" : 3, "trim" : 0.5, "setpoint" : 1}), &plant);
    assert_near(step(s, &(iadp_sample){.x = {1}}), 0.5, 0);
    assert_near(step(s, &(iadp_sample){.x = {0.5}}), 0.5 + 1.5 * tanh(1), 1e-15);
    assert_near(step(s, &(iadp_sample){.x = {-99}}), 2, 0);
    assert_near(step(s, &(iadp_sample){.x = {99}}), 0, 0);
    discard(s);
}

static void pid_follows_a_ramp_across_gaps_and_the_wrap(void **state) {
    (void)state;
    iadp_plant plant = open_plant(2, 2);
    plant.wrap[0] = true;
    subject *s = build("pid", JSON({
                           "kp" : [ 2, 0 ],
                           "kd" : [ 0.3, 0 ],
                           "ki" : [ [ 0, 0 ], [ 5, 0 ] ],
                           "setpoint" : [ 3, 0 ]
                       }),
                       &plant);
    double u[2];
    for (int k = 0; k <= 500; k += k == 497 ? 3 : 1) {
        double t = 0.001 * k;
        iadp_controller_act(s->controller,
                            &(iadp_sample){.t = t, .x = {remainder(3 + t, 2 * M_PI)}}, u);
    }
    assert_near(u[0], -2 * 0.5 - 0.3, 1e-9);
    assert_near(u[1], -5 * 0.5 * 0.5 / 2, 0.002);
    iadp_controller_restart(s->controller);
    iadp_controller_act(s->controller, &(iadp_sample){.x = {3}}, u);
    assert_near(fabs(u[0]) + fabs(u[1]), 0, 0);
    discard(s);
}

static void pid_leaves_saturation_as_soon_as_the_error_turns(void **state) {
    (void)state;
    iadp_plant plant = open_plant(1, 1);
    subject *s = build("pid", JSON({"kp" : 1, "ki" : 10}), &plant);
    double u = 0;
    for (int k = 0; k < 1000; k++) {
        u = step(s, &(iadp_sample){.t = 0.01 * k, .x = {-1}});
    }
    assert_near(u, 2, 1e-12);
    assert_near(step(s, &(iadp_sample){.t = 10, .x = {0.1}}), 1 - 0.1 - 0.01, 1e-12);
    discard(s);
}

static void pid_filters_its_derivative_and_does_not_kick_at_a_new_setpoint(void **state) {
    (void)state;
    iadp_plant plant = open_plant(1, 1);
    subject *s = build("pid", JSON({"kd" : 1, "derivative_time" : 0.09}), &plant);
    step(s, &(iadp_sample){0});
    iadp_controller_set_setpoint(s->controller, (double[]){1});
    assert_near(step(s, &(iadp_sample){.t = 0.01}), 0, 0);
    assert_near(step(s, &(iadp_sample){.t = 0.02, .x = {0.1}}), -1, 1e-12);
    assert_false(iadp_controller_evaluate(s->controller, (double[]){0}, (double[]){0}, NULL));
    assert_int_equal(iadp_controller_policy_source(s->controller, NULL, 0), 0);
    discard(s);
}

static void pid_rejects_a_load_on_the_motor(void **state) {
    (void)state;
    outcome result = run("dc-motor", JSON({"load" : 1}), "pid",
                         JSON({"kp" : [ 3, 0.1 ], "ki" : [ 10, 0 ], "setpoint" : [ 2, 0 ]}), 5);
    assert_near(result.x[0], 2, 1e-4);
}

static void overflowing_gains_give_the_safe_input(void **state) {
    (void)state;
    iadp_plant plant = open_plant(1, 1);
    subject *both[] = {build("pid", JSON({"kp" : 1e300}), &plant),
                       build("lqr", JSON({"gain" : 1e300}), &plant)};
    for (size_t i = 0; i < 2; i++) {
        iadp_sample sample = {.x = {1e300}};
        double u = 1;
        iadp_controller_act(both[i]->controller, &sample, &u);
        assert_near(u, 0, 0);
        assert_false(iadp_controller_learn(both[i]->controller, &sample));
        discard(both[i]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(none_holds_the_safe_input),
        cmocka_unit_test(lqr_finds_the_known_cart_pole_gain_and_balances),
        cmocka_unit_test(the_value_of_lqr_is_the_cost_that_it_then_incurs),
        cmocka_unit_test(lqr_saturates_about_its_trim),
        cmocka_unit_test(pid_follows_a_ramp_across_gaps_and_the_wrap),
        cmocka_unit_test(pid_leaves_saturation_as_soon_as_the_error_turns),
        cmocka_unit_test(pid_filters_its_derivative_and_does_not_kick_at_a_new_setpoint),
        cmocka_unit_test(pid_rejects_a_load_on_the_motor),
        cmocka_unit_test(overflowing_gains_give_the_safe_input),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
