/* The paper's pendulum and its scenarios. */
#include "bench.h"

static double uncontrolled_cost(const char *options) {
    bench b = open_bench("pendulum", options, 0.001);
    double cost = 0;
    for (int k = 0; k < 80000; k++) {
        cost += 0.001 * (pow(truth(&b)[0], 2) + pow(truth(&b)[1], 2));
        advance(&b, 1);
    }
    assert_near(b.reading.sample.t, 80, 0);
    close_bench(&b);
    return cost;
}

TEST(no_control_costs_what_separate_programs_found) {
    assert_near(uncontrolled_cost(""), 56.96, 0.01);
    assert_near(uncontrolled_cost("'scenario':'disturbed'"), 179.4, 0.05);
    assert_near(uncontrolled_cost("'scenario':'inverted-signs'"), 57.1, 0.05);
}

/* dx = [turn x2; stiffness sin x1 + friction x2] + [0; gain] u + [1; friction] (d1 + wave) */
static void assert_equation(const bench *b, const double c[4], double wave) {
    const double *x = truth(b);
    const double d = -0.3906 * x[0] * sin(1.0051 * x[1]) + wave;
    const double expected[] = {c[0] * x[1] + d, c[1] * sin(x[0]) + c[2] * x[1] +
                                                    c[3] * b->reading.sample.u[0] + c[2] * d};
    assert_true(b->reading.sample.has_dx);
    assert_all_near(b->reading.sample.dx, expected, 2, 1e-14);
}

static void assert_scenario(const char *options, const double changed[4], double amplitude,
                            int half_cycle) {
    static const double nominal[] = {1, -4.9, -0.2, 0.25};
    bench b = open_bench("pendulum", options, 0.01);
    assert_equation(&b, nominal, 0);
    for (int k = 0; k < 6500; k++) {
        hold(&b, sin(k), 1);
        const double sign = (k - 2000) / half_cycle % 2 == 0 ? 1 : -1;
        assert_equation(&b, k < 2000 ? nominal : changed,
                        k >= 2000 && k < 6000 ? sign * amplitude : 0);
    }
    close_bench(&b);
}

TEST(dx_follows_the_papers_equations_throughout) {
    assert_scenario("", (const double[]){1, -4.9, -0.2, 0.25}, 0, 1);
    assert_scenario("'scenario':'disturbed'", (const double[]){1, -2, -0.1, 0.1}, 0.2, 250);
    assert_scenario("'scenario':'inverted-signs'", (const double[]){-1, 4.9, -0.2, -0.25}, 0.5, 50);
}

static void assert_noise(const char *options, double sigma) {
    bench b = open_bench("pendulum", options, 0.004);
    double squares = 0;
    for (int k = 0; k < 16000; k++) {
        assert_true(b.reading.has_truth);
        const double miss = measured(&b)[k % 2] - truth(&b)[k % 2];
        assert_int_equal(miss != 0, k >= 5000 && k < 15000);
        squares += miss * miss;
        advance(&b, 1);
    }
    assert_near(sqrt(squares / 10000), sigma, 0.03 * sigma);
    close_bench(&b);
}

TEST(noise_lasts_from_20_to_60_seconds) {
    assert_noise("'scenario':'disturbed'", 0.00316);
    assert_noise("'scenario':'inverted-signs'", 0.316);
    assert_noise("'scenario':'inverted-signs','scenario_noise':3.16", 3.16);
}

TEST(terms_are_nominal_and_at_the_measured_state) {
    bench b = open_bench("pendulum", "'scenario':'inverted-signs'", 0.01);
    advance(&b, 3000);
    const iadp_model_terms *terms = &b.reading.sample.terms;
    const double *x = measured(&b);
    assert_true(b.reading.sample.has_terms);
    assert_all_near(terms->f, (const double[]){x[1], -4.9 * sin(x[0]) - 0.2 * x[1]}, 2, 1e-15);
    assert_all_near(terms->g, (const double[]){0, 0.25}, 2, 0);
    assert_all_near(terms->k, (const double[]){1, -0.2}, 2, 0);

    double g_bar[2];
    iadp_sim_nominal_g_bar(b.sim, g_bar);
    assert_all_near(g_bar, (const double[]){0, 0.1}, 2, 0);
    close_bench(&b);
}

RUN_TESTS(cmocka_unit_test(no_control_costs_what_separate_programs_found),
          cmocka_unit_test(dx_follows_the_papers_equations_throughout),
          cmocka_unit_test(noise_lasts_from_20_to_60_seconds),
          cmocka_unit_test(terms_are_nominal_and_at_the_measured_state))
