#include "harness.h"

/* One state and V = w x^2, so that the law can be followed by hand. */
#define SCALAR "\"g_bar\":0.5,\"weights\":3,\"Gamma\":0.1"

static double first_weight(const subject *s) {
    double weights[IADP_MAX_TERMS];
    iadp_controller_weights(s->controller, weights);
    return weights[0];
}

static double textbook_penalty(double u) {
    return 4 * u * atanh(u / 2) + 4 * log(1 - u * u / 4);
}

static void steps_follow_the_published_equations(void **state) {
    (void)state;
    iadp_plant plant = open_plant(1, 1);
    subject *s = build("iadp", "{" SCALAR ",\"buffer_size\":5}", &plant);
    double w = 3, Y[9], Theta[9];
    for (int k = 0; k < 9; k++) {
        double x = 1 - 0.2 * k, u0 = 0.1 * k, dx0 = k - 2.5;
        double u = -2 * tanh(0.5 * 2 * x * w / 4);
        Y[k] = 2 * x * (0.5 * (u - u0) + dx0);
        Theta[k] = x * x + textbook_penalty(u) + 4 * (u - u0) * (u - u0);
        double residual = Theta[k] + w * Y[k];
        double slope = 5 * Y[k] * residual;
        for (int l = k > 5 ? k - 5 : 0; l < k; l++) {
            slope += 3 * Y[l] * (Theta[l] + w * Y[l]);
        }
        w -= 0.01 * 0.1 * slope;
        iadp_sample sample = {.t = 0.01 * k, .x = {x}, .u = {u0}, .has_dx = true, .dx = {dx0}};
        assert_near(step(s, &sample), u, 1e-13);
        assert_near(report_of(s).residual, residual, 1e-12);
        assert_near(first_weight(s), w, 1e-13);
    }
    discard(s);
}

static void a_full_gamma_mixes_the_terms(void **state) {
    (void)state;
    iadp_plant plant = open_plant(1, 1);
    subject *s =
        build("iadp", JSON({"g_bar" : 1, "basis" : [ [2], [4] ], "Gamma" : [ [ 2, 1 ], [ 1, 3 ] ]}),
              &plant);
    step(s, &(iadp_sample){.x = {1}, .has_dx = true, .dx = {-1}});
    double weights[2];
    iadp_controller_weights(s->controller, weights);
    assert_near(weights[0], 0.01 * 5 * (2 * 2 + 1 * 4), 1e-15);
    assert_near(weights[1], 0.01 * 5 * (1 * 2 + 3 * 4), 1e-15);
    discard(s);
}

/* dx = -x + u, visited at random small states under the policy's own input, has P = sqrt 2 - 1. */
static void with_rich_data_the_critic_finds_the_riccati_solution(void **state) {
    (void)state;
    iadp_plant plant = open_plant(1, 1);
    subject *s = build("iadp", JSON({"g_bar" : 1, "Gamma" : 1e8}), &plant);
    uint64_t seed = 3;
    for (int k = 0; k < 2000; k++) {
        iadp_sample sample = {.t = 0.01 * k, .x = {0.01 * uniform(&seed)}, .has_dx = true};
        iadp_controller_evaluate(s->controller, sample.x, sample.u, NULL);
        sample.dx[0] = sample.u[0] - sample.x[0];
        step(s, &sample);
    }
    assert_near(first_weight(s), sqrt(2) - 1, 1e-6);
    discard(s);
}

/* With zero weights and input, the entry in the buffer has Y = 2 error dx. */
static double last_derivative(subject *s, double t, double x, double error) {
    double entry[2];
    step(s, &(iadp_sample){.t = t, .x = {x}, .has_dx = true, .dx = {99}});
    return iadp_controller_experience(s->controller, entry) > 0 ? entry[0] / (2 * error) : NAN;
}

#define IDLE "\"g_bar\":1,\"k_c\":0,\"k_e\":0,\"buffer_size\":1"

static void differences_cross_gaps_and_the_wrap_but_not_a_restart(void **state) {
    (void)state;
    iadp_plant plant = open_plant(1, 1);
    plant.wrap[0] = true;
    subject *s = build("iadp", "{" IDLE ",\"derivative\":\"difference\",\"setpoint\":3}", &plant);
    assert_true(isnan(last_derivative(s, 0, 3.1, 0.1)));
    assert_near(last_derivative(s, 0.01, 3.12, 0.12), 2, 1e-9);
    assert_near(last_derivative(s, 0.05, 3.24 - 2 * M_PI, 0.24), 3, 1e-9);
    iadp_controller_restart(s->controller);
    assert_near(last_derivative(s, 0.06, 1, 0.24), 3, 1e-9);
    assert_near(last_derivative(s, 0.07, 1.01, -1.99), 1, 1e-9);
    discard(s);
}

static void the_filtered_derivative_has_its_time_constant(void **state) {
    (void)state;
    iadp_plant plant = open_plant(1, 1);
    subject *s =
        build("iadp", "{" IDLE ",\"derivative\":\"filtered\",\"derivative_time\":1}", &plant);
    last_derivative(s, -0.01, 1, 1);
    double derivative = 0;
    for (int k = 0; k <= 100; k++) {
        derivative = last_derivative(s, 0.01 * k, 1 + 0.01 * k, 1 + 0.01 * k);
    }
    assert_near(derivative, 1 - exp(-1), 0.003);
    discard(s);
}

static void pausing_freezes_the_weights(void **state) {
    (void)state;
    iadp_plant plant = open_plant(1, 1);
    subject *s = build("iadp", "{" SCALAR ",\"learn\":false}", &plant);
    iadp_sample sample = {.x = {1}, .has_dx = true, .dx = {-1}};
    step(s, &sample);
    assert_near(first_weight(s), 3, 0);
    assert_string_equal(report_of(s).phase, "frozen");
    iadp_controller_set_learning(s->controller, true);
    step(s, &sample);
    assert_true(first_weight(s) != 3);
    assert_string_equal(report_of(s).phase, "learning");
    discard(s);
}

static void a_new_setpoint_moves_the_policy_and_empties_the_buffer(void **state) {
    (void)state;
    iadp_plant plant = open_plant(1, 1);
    subject *s = build("iadp", "{" SCALAR "}", &plant);
    iadp_sample sample = {.x = {1}, .has_dx = true};
    double entries[8 * 2];
    assert_true(step(s, &sample) < -1);
    assert_int_equal(iadp_controller_experience(s->controller, entries), 1);
    iadp_controller_set_setpoint(s->controller, sample.x);
    assert_int_equal(iadp_controller_experience(s->controller, entries), 0);
    assert_near(step(s, &sample), 0, 0);
    discard(s);
}

static void overflow_ends_at_the_safe_input_with_finite_weights(void **state) {
    (void)state;
    iadp_plant plant = open_plant(1, 1);
    plant.u_safe[0] = 0.25;
    subject *s = build("iadp", JSON({"g_bar" : 1, "Gamma" : 1e6}), &plant);
    iadp_sample sample = {.x = {1}, .has_dx = true, .dx = {-5}};
    double u = 0;
    int steps = 0;
    do {
        iadp_controller_act(s->controller, &sample, &u);
        assert_true(fabs(u) <= 2 && ++steps < 100);
    } while (iadp_controller_learn(s->controller, &sample));
    iadp_controller_act(s->controller, &sample, &u);
    assert_near(u, 0.25, 0);
    assert_true(isfinite(first_weight(s)) && isfinite(report_of(s).residual));
    assert_contains(report_of(s).advice, "Lower Gamma");
    discard(s);
}

static double residual_of(const char *type, const char *settings, const iadp_sample *sample) {
    iadp_plant plant = open_plant(2, 1);
    iadp_model model = {.offers_terms = true};
    subject *s = accepted(attempt(type, settings, &plant, &model, (iadp_knowledge){0}));
    assert_near(step(s, sample), -2 * tanh(0.5), 1e-15);
    double residual = report_of(s).residual;
    assert_false(iadp_controller_learn(s->controller, &(iadp_sample){0}));
    discard(s);
    return residual;
}

/* V = |x|^2 at x = (1, 2) has the gradient (2, 4). k'grad V is 2, and h = (3, 0) makes it 6. */
static void the_baselines_residuals_are_their_hamiltonians(void **state) {
    (void)state;
    iadp_sample sample = {
        .x = {1, 2}, .has_terms = true, .terms = {.f = {2, -3}, .g = {0, 0.5}, .k = {3, -1}}};
    double u = -2 * tanh(0.5);
    double shared = 5 + textbook_penalty(u) + (4 - 12) + 2 * u;
    assert_near(residual_of("zsadp", JSON({"weights" : [ 1, 0, 1 ], "attenuation" : 3}), &sample),
                shared + 2.0 * 2 / (4 * 9), 1e-13);
    assert_near(residual_of("tadp", JSON({"weights" : [ 1, 0, 1 ]}), &sample),
                shared - 6.0 * 6 / (4 * 0.1) + (0.5 + 0.32) * 5, 1e-12);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(steps_follow_the_published_equations),
        cmocka_unit_test(a_full_gamma_mixes_the_terms),
        cmocka_unit_test(with_rich_data_the_critic_finds_the_riccati_solution),
        cmocka_unit_test(differences_cross_gaps_and_the_wrap_but_not_a_restart),
        cmocka_unit_test(the_filtered_derivative_has_its_time_constant),
        cmocka_unit_test(pausing_freezes_the_weights),
        cmocka_unit_test(a_new_setpoint_moves_the_policy_and_empties_the_buffer),
        cmocka_unit_test(overflow_ends_at_the_safe_input_with_finite_weights),
        cmocka_unit_test(the_baselines_residuals_are_their_hamiltonians),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
