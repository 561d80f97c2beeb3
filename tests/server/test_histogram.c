#include "check.h"
#include "loop/histogram.h"

static void percentiles_of_an_even_spread_are_within_a_bucket(void **state) {
    (void)state;
    histogram times = {0};
    for (int i = 1; i <= 100000; i++) {
        histogram_add(&times, i * 1e-8);
    }
    distribution summary = histogram_summary(&times);
    assert_near(summary.p50 / 0.5e-3, 1, 0.032);
    assert_near(summary.p90 / 0.9e-3, 1, 0.032);
    assert_near(summary.p99 / 0.99e-3, 1, 0.032);
    assert_near(summary.p999 / 0.999e-3, 1, 0.032);
    assert_near(summary.max, 1e-3, 1e-15);
}

static void odd_values_are_kept_in_range_or_ignored(void **state) {
    (void)state;
    histogram times = {0};
    const double values[] = {0, 1e-30, 1e12, -1, NAN, INFINITY};
    for (size_t i = 0; i < 6; i++) {
        histogram_add(&times, values[i]);
    }
    distribution summary = histogram_summary(&times);
    assert_int_equal(summary.count, 3);
    assert_near(summary.p50, 0, 2e-9);
    assert_near(summary.max, 1e12, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(percentiles_of_an_even_spread_are_within_a_bucket),
        cmocka_unit_test(odd_values_are_kept_in_range_or_ignored)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
