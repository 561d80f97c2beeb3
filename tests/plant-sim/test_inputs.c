/* The way from a command to its effect, seen through an integrator. */
#include "bench.h"

static void assert_step(bench *b, double command, double reported, double effect) {
    const double before = measured(b)[0];
    hold(b, command, 1);
    assert_near(b->reading.sample.u[0], reported, 0);
    assert_near(measured(b)[0] - before, effect, 1e-12);
}

TEST(the_drive_limits_commands_and_says_so) {
    bench b = open_bench("linear", INTEGRATOR "'input_limit':5", 1);
    assert_step(&b, 0.1 + 0.2, 0.1 + 0.2, 0.3);
    assert_step(&b, 7, 5, 5);
    assert_step(&b, -INFINITY, -5, -5);
    assert_step(&b, NAN, 0, 0);
    close_bench(&b);
}

TEST(a_range_without_zero_is_safe_at_its_nearest_end) {
    bench b = open_bench("linear", INTEGRATOR "'input_min':1,'input_limit':4,'delay':1", 1);
    assert_near(iadp_sim_description(b.sim)->plant.u_safe[0], 1, 0);
    assert_near(b.reading.sample.u[0], 1, 0);
    assert_step(&b, -3, 1, 1);
    assert_step(&b, 0, 1, 1);
    close_bench(&b);
}

TEST(samples_show_the_delay_but_not_the_hidden_one) {
    bench b = open_bench("linear", INTEGRATOR "'delay':2,'hidden_delay':1,'input_limit':99", 1);
    for (int attempt = 0; attempt < 2; attempt++) {
        for (int k = 1; k < 20; k++) {
            assert_step(&b, k, fmax(k - 2, 0), fmax(k - 3, 0));
        }
        restart(&b, 1, 1);
    }
    close_bench(&b);
}

TEST(dead_zone_gain_and_load_act_unseen) {
    bench b = open_bench("linear", INTEGRATOR "'dead_zone':1,'gain':-2,'load':0.25", 1);
    assert_step(&b, 0.9, 0.9, 0.25);
    assert_step(&b, 3, 3, -3.75);
    assert_step(&b, -3, -3, 4.25);
    close_bench(&b);
}

TEST(the_lag_follows_its_closed_form) {
    bench b = open_bench("linear", INTEGRATOR "'lag':0.05,'send_dx':true", 0.01);
    hold(&b, 2, 8);
    assert_near(b.reading.sample.u[0], 2, 0);
    assert_near(b.reading.sample.dx[0], 2 * (1 - exp(-1.6)), 1e-14);
    assert_near(measured(&b)[0], 2 * (0.08 - 0.05 * (1 - exp(-1.6))), 1e-14);
    close_bench(&b);
}

TEST(a_change_replaces_only_what_it_names_in_every_attempt) {
    bench b = open_bench("linear", INTEGRATOR "'load':1,'change':{'time':2,'gain':-0.5,'B':3}", 1);
    for (int attempt = 0; attempt < 2; attempt++) {
        assert_step(&b, 4, 4, 5);
        assert_step(&b, 4, 4, 5);
        assert_step(&b, 4, 4, -3);
        restart(&b, 1, 1);
    }
    close_bench(&b);
}

TEST(a_change_falls_on_its_sample_despite_rounding) {
    for (int tenths = 1; tenths < 40; tenths++) {
        char options[128];
        snprintf(options, sizeof options, INTEGRATOR "'change':{'time':%de-1,'load':1}", tenths);
        bench b = open_bench("linear", options, 0.1);
        advance(&b, tenths + 1);
        assert_near(measured(&b)[0], 0.1, 1e-15);
        close_bench(&b);
    }
}

TEST(the_square_load_alternates) {
    bench b = open_bench("linear", INTEGRATOR "'square_load':0.5,'square_period':6", 1);
    for (int k = 0; k < 20; k++) {
        assert_step(&b, 0, 0, k % 6 < 3 ? 0.5 : -0.5);
    }
    close_bench(&b);
}

static void assert_random_load(const char *options, double correlation) {
    const int count = 100000;
    bench b = open_bench("linear", options, 0.01);
    double sum = 0, squares = 0, products = 0;
    for (int k = 0; k < count; k++) {
        const double previous = b.reading.sample.dx[0];
        advance(&b, 1);
        const double load = b.reading.sample.dx[0];
        sum += load;
        squares += load * load;
        products += load * previous;
    }
    assert_near(sum / count, 0, 0.06);
    assert_near(sqrt(squares / count), 2, 0.03);
    assert_near(products / squares, correlation, 0.01);
    close_bench(&b);
}

TEST(the_random_load_has_its_spread_and_memory) {
    assert_random_load(INTEGRATOR "'send_dx':true,'random_load':2,'random_load_time':0", 0);
    assert_random_load(INTEGRATOR "'send_dx':true,'random_load':2,'random_load_time':0.03",
                       exp(-1.0 / 3));
}

/* On a double integrator, the position tells when the input came, and not just its mean. */
TEST(a_command_acts_from_the_moment_that_it_arrives) {
    bench b = open_bench("linear", "'A':[[0,1],[0,0]],'start':0,'delay':1,'send_dx':true", 1);
    iadp_sim_write_at(b.sim, (const double[]){4}, 0.25);
    advance(&b, 2);
    assert_near(b.reading.sample.u[0], 3, 1e-15);
    assert_all_near(measured(&b), (const double[]){4 * 0.75 * 0.75 / 2, 3}, 2, 1e-14);
    advance(&b, 1);
    assert_near(b.reading.sample.u[0], 4, 0);
    close_bench(&b);
}

TEST(several_commands_in_a_period_give_their_mean) {
    bench b = open_bench("linear", INTEGRATOR "'delay':0", 1);
    hold(&b, 1, 1);
    iadp_sim_write_at(b.sim, (const double[]){5}, 0.25);
    iadp_sim_write_at(b.sim, (const double[]){-2}, 0.75);
    iadp_sim_write_at(b.sim, (const double[]){7}, 1.5);
    advance(&b, 1);
    assert_near(b.reading.sample.u[0], 0.25 + 2.5 - 0.5, 1e-14);
    assert_near(measured(&b)[0], 1 + 2.25, 1e-14);
    advance(&b, 1);
    assert_near(b.reading.sample.u[0], 7, 0);
    close_bench(&b);
}

RUN_TESTS(cmocka_unit_test(the_drive_limits_commands_and_says_so),
          cmocka_unit_test(a_range_without_zero_is_safe_at_its_nearest_end),
          cmocka_unit_test(samples_show_the_delay_but_not_the_hidden_one),
          cmocka_unit_test(dead_zone_gain_and_load_act_unseen),
          cmocka_unit_test(the_lag_follows_its_closed_form),
          cmocka_unit_test(a_change_replaces_only_what_it_names_in_every_attempt),
          cmocka_unit_test(a_change_falls_on_its_sample_despite_rounding),
          cmocka_unit_test(the_square_load_alternates),
          cmocka_unit_test(the_random_load_has_its_spread_and_memory),
          cmocka_unit_test(a_command_acts_from_the_moment_that_it_arrives),
          cmocka_unit_test(several_commands_in_a_period_give_their_mean))
