#include "check.h"
#include "rig/program.h"

static iadp_rates rates;

static void prepare(double filter) {
    const iadp_rig rig = {
        .rate_filter = filter,
        .states = {{.name = "rate", .rate_of = "angle"}, {.name = "angle", .wrap = true}}};
    iadp_description description;
    iadp_error error;
    assert_true(iadp_rig_describe(&rig, &description, &rates, &error));
    assert_true(iadp_rates_restart(&rates, 0.01));
}

static double rate_after(double time, double angle) {
    double x[] = {NAN, angle};
    iadp_rates_update(&rates, time, x);
    assert_near(x[1], atan2(sin(angle), cos(angle)), 1e-12);
    return x[0];
}

static void crossing_pi_is_a_small_step(void **state) {
    (void)state;
    prepare(0);
    assert_near(rate_after(0, 3.1), 0, 0);
    assert_near(rate_after(0.01, 3.2 - 2 * M_PI), 10, 1e-9);
    assert_near(rate_after(0.04, 3.5), 10, 1e-9);
    assert_near(rate_after(0.05, 3.0), -50, 1e-9);
}

static void a_very_short_step_is_not_differenced(void **state) {
    (void)state;
    prepare(0);
    rate_after(0, 0);
    assert_near(rate_after(0.02, 0.02), 1, 1e-12);
    assert_near(rate_after(0.0201, 0.03), 1, 1e-12);
    assert_near(rate_after(0.03, 0.04), 2, 1e-12);
}

static void the_filter_is_a_first_order_lag_that_starts_fresh(void **state) {
    (void)state;
    prepare(0.05);
    rate_after(0, 0);
    rate_after(0.01, 0);
    for (int k = 1; k <= 10; k++) {
        assert_near(rate_after(0.01 + 0.01 * k, 0.02 * k), 2 * (1 - exp(-0.2 * k)), 1e-12);
    }
    iadp_rates_restart(&rates, 0.01);
    assert_near(rate_after(1, 2), 0, 0);
    assert_near(rate_after(1.01, 1.9), -10, 1e-9);
}

static void a_rate_needs_a_measured_source(void **state) {
    (void)state;
    const iadp_rig rig = {.states = {{.name = "angle"}, {.name = "rate", .rate_of = "angel"}}};
    iadp_description description;
    iadp_error error;
    assert_false(iadp_rig_describe(&rig, &description, &rates, &error));
    assert_contains(error.message, "\"angel\", which is not a measured state");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(crossing_pi_is_a_small_step),
        cmocka_unit_test(a_very_short_step_is_not_differenced),
        cmocka_unit_test(the_filter_is_a_first_order_lag_that_starts_fresh),
        cmocka_unit_test(a_rate_needs_a_measured_source),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
