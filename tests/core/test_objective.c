#include "harness.h"

/* W is defined as the integral of 2 beta atanh(v / beta) from 0 to u. This is Simpson's rule. */
static double integrated_penalty(double u, double beta) {
    const int pieces = 2000;
    double sum = 0;
    for (int i = 0; i <= pieces; i++) {
        double weight = i % pieces == 0 ? 1 : 2 + 2 * (i % 2);
        sum += weight * 2 * beta * atanh(u * i / pieces / beta);
    }
    return sum * u / pieces / 3;
}

static void penalty_is_its_defining_integral(void **state) {
    (void)state;
    const double inputs[] = {1e-9, -1e-3, 0.2499, 0.2501, -1, 1.8};
    for (size_t i = 0; i < sizeof inputs / sizeof inputs[0]; i++) {
        double expected = integrated_penalty(inputs[i], 2);
        assert_near(iadp_input_penalty(inputs[i], 2), expected, 1e-12 * expected);
    }
    assert_near(iadp_input_penalty(0, 2), 0, 0);
}

static void penalty_is_finite_and_continuous_at_the_bound(void **state) {
    (void)state;
    assert_near(iadp_input_penalty(-2, 2), 8 * log(2), 1e-14);
    assert_near(iadp_input_penalty(nextafter(2, 0), 2), 8 * log(2), 1e-12);
    assert_near(iadp_input_penalty(4, 2), 32 * log(2), 1e-13);
}

static void metrics_integrate_a_decay_with_uneven_steps(void **state) {
    (void)state;
    iadp_plant plant = open_plant(1, 1);
    iadp_objective objective = {.Q = {3}, .R = {5}, .beta = {2}, .setpoint = {1}};
    iadp_metrics metrics = {0};
    double u = 0.5;
    for (int k = 0; k <= 2000; k += k % 5 == 1 ? 3 : 1) {
        double t = k * 0.001;
        double x = 1 + exp(-t);
        iadp_metrics_add(&metrics, &objective, &plant, t, &x, &u);
    }
    double deviation = (1 - exp(-4)) / 2;
    assert_int_equal(metrics.steps, 1200);
    assert_near(metrics.control_energy, 0.5, 1e-12);
    assert_near(metrics.state_deviation, deviation, 2e-6);
    assert_near(metrics.cost, 3 * deviation + 10 * integrated_penalty(u, 2), 6e-6);
}

static void only_wrapped_angles_take_the_short_way(void **state) {
    (void)state;
    iadp_plant plant = open_plant(3, 1);
    plant.wrap[0] = plant.wrap[2] = true;
    double difference[3];
    iadp_state_difference(&plant, (double[]){3.1, 3.1, -0.1 - 8 * M_PI}, (double[]){-3.1, -3.1, 0},
                          difference);
    assert_near(difference[0], 6.2 - 2 * M_PI, 1e-14);
    assert_near(difference[1], 6.2, 0);
    assert_near(difference[2], -0.1, 1e-13);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(penalty_is_its_defining_integral),
        cmocka_unit_test(penalty_is_finite_and_continuous_at_the_bound),
        cmocka_unit_test(metrics_integrate_a_decay_with_uneven_steps),
        cmocka_unit_test(only_wrapped_angles_take_the_short_way),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
