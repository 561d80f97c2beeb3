/* The numerical parts of iadp-plus, against closed forms. */
#include "check.h"
#include "plus/doubling.h"
#include "plus/increments.h"
#include "plus/regression.h"
#include "plus/rows.h"

static const plus_shape SCALAR = {.n = 1, .m = 1, .width = 2 + PLUS_TAPS, .step = 0.1};

static void mixed_taps_follow_a_delayed_lag(void **state) {
    (void)state;
    static plus_rows rows;
    static const iadp_plant plant = {.n = 1, .m = 1};
    double taps[PLUS_TAPS];
    iadp_plus_mix_taps((plus_timing){.delay = 2, .lag = 15}, taps);
    for (int k = 0; k < 200; k++) {
        iadp_sample sample = {.t = 0.1 * k, .u = {k > 0}};
        iadp_plus_rows_add(&rows, &SCALAR, &plant, &sample);
        const double *row = iadp_plus_rows_next(&rows, &SCALAR);
        if (k > 0) {
            double felt = 0;
            iadp_plus_felt_input(&SCALAR, taps, row, &felt);
            assert_near(felt, 1 - exp(-fmax(k - 2.5, 0) / 15), 0.005);
        }
    }
}

static void uneven_samples_give_even_rows_across_a_wrap(void **state) {
    (void)state;
    static plus_rows rows;
    static const iadp_plant plant = {.n = 1, .m = 1, .wrap = {true}};
    static const double TIMES[] = {0, 0.04, 0.17, 0.2, 0.55, 0.61, 0.83};
    size_t count = 0;
    for (size_t k = 0; k < sizeof TIMES / sizeof TIMES[0]; k++) {
        iadp_sample sample = {.t = TIMES[k], .x = {remainder(3 + 2 * TIMES[k], 2 * M_PI)}};
        assert_int_equal(iadp_plus_rows_add(&rows, &SCALAR, &plant, &sample), k > 0);
        for (const double *row; (row = iadp_plus_rows_next(&rows, &SCALAR)) != NULL; count++) {
            assert_near(row[1], 2, 1e-12);
        }
    }
    assert_int_equal(count, 8);
    assert_false(iadp_plus_rows_add(&rows, &SCALAR, &plant, &(iadp_sample){.t = 5}));
}

static void a_ramp_has_an_increment_of_two_to_the_level(void **state) {
    (void)state;
    static plus_increments increments;
    size_t seen[PLUS_LEVELS] = {0};
    for (int k = 0; k <= 4096; k++) {
        size_t levels[2];
        size_t count = iadp_plus_increments_add(&increments, 1, (double[]){7 + k}, levels);
        for (size_t a = 0; a < count; a++) {
            assert_near(*iadp_plus_increments_newest(&increments, levels[a]), 1 << levels[a], 0);
            seen[levels[a]]++;
        }
    }
    for (size_t level = 0; level < 10; level++) {
        assert_in_range(seen[level], (4096 >> level) - 3, 4096 >> level);
    }
}

static void doubling_gives_the_golden_ratio_and_a_geometric_series(void **state) {
    (void)state;
    for (int controlled = 0; controlled < 2; controlled++) {
        plus_doubling doubling = {.A = {controlled ? 1 : 0.5}, .G = {1}, .H = {1}};
        iadp_plus_doubling_begin(&doubling, 1, controlled, 30);
        while (!doubling.done) {
            iadp_plus_doubling_step(&doubling);
        }
        assert_false(doubling.diverged);
        assert_near(doubling.H[0], controlled ? (1 + sqrt(5)) / 2 : 4.0 / 3, 1e-12);
    }
}

static void regression_drops_what_is_insignificant_in_any_units(void **state) {
    (void)state;
    /* The estimates 5e-6, 2e6 and none, at 100 and 1 standard deviations. */
    plus_regression regression = {.size = 3,
                                  .information = {4e14, 0, 0, 0, 0.25e-12, 0, 0, 0, 0},
                                  .moment = {2e9, 0.5e-6, 0}};
    assert_true(iadp_plus_regression_solve(&regression));
    assert_near(regression.solution[1], 2e6, 1e-3);
    size_t rank = 0;
    assert_near(iadp_plus_regression_independence(&regression, &rank), 0, 0);
    assert_int_equal(rank, 2);
    iadp_plus_regression_simplify(&regression, (double[]){2, 2, 2});
    assert_near(regression.solution[0], 5e-6, 5e-9);
    assert_near(regression.solution[1], 0, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(mixed_taps_follow_a_delayed_lag),
        cmocka_unit_test(uneven_samples_give_even_rows_across_a_wrap),
        cmocka_unit_test(a_ramp_has_an_increment_of_two_to_the_level),
        cmocka_unit_test(doubling_gives_the_golden_ratio_and_a_geometric_series),
        cmocka_unit_test(regression_drops_what_is_insignificant_in_any_units),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
