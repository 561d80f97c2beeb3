#include "bench.h"

TEST(only_the_papers_pendulum_sends_dx_and_only_imperfect_sensors_send_truth) {
    for (size_t index = 0; iadp_sim_model_name(index) != NULL; index++) {
        const char *name = iadp_sim_model_name(index);
        bench b = open_bench(name, "", 0.002);
        assert_int_equal(b.reading.sample.has_dx, strcmp(name, "pendulum") == 0);
        assert_int_equal(b.reading.sample.has_terms, strcmp(name, "pendulum") == 0);
        assert_int_equal(b.reading.has_truth, strcmp(name, "heater") == 0);
        close_bench(&b);

        b = open_bench(name, "'bias':0.5,'send_dx':false", 0.002);
        assert_false(b.reading.sample.has_dx);
        assert_true(b.reading.has_truth);
        close_bench(&b);
    }
}

TEST(noise_is_white_gaussian_and_centred_on_the_bias) {
    const int count = 100000;
    bench b = open_bench("linear", "'start':0,'noise':[0.5,2],'bias':[3,0]", 0.002);
    double moments[5] = {0}, across = 0, along = 0, other = 0, previous = 0;
    for (int k = 0; k < count; k++) {
        advance(&b, 1);
        const double z = (measured(&b)[0] - 3) / 0.5, w = measured(&b)[1] / 2;
        for (int power = 1; power < 5; power++) {
            moments[power] += pow(z, power) / count;
        }
        other += w * w / count;
        across += z * w / count;
        along += z * previous / count;
        previous = z;
    }
    assert_all_near(moments, (const double[]){0, 0, 1}, 3, 0.015);
    assert_near(moments[4], 3, 0.1);
    assert_near(other, 1, 0.015);
    assert_near(across, 0, 0.015);
    assert_near(along, 0, 0.015);
    assert_near(truth(&b)[0], 0, 0);
    close_bench(&b);
}

TEST(resolution_rounds_to_the_nearest_step) {
    bench b = open_bench("f16", "'start':[0.26,-0.26,0.26],'resolution':[0.5,0.2,0]", 0.002);
    assert_all_near(measured(&b), (const double[]){0.5, -0.2, 0.26}, 3, 0);
    close_bench(&b);
}

static void assert_encoders(const char *model, const char *options, const double steps[2]) {
    bench b = open_bench(model, options, 0.002);
    for (int k = 0; k < 200; k++) {
        const iadp_sample previous = b.reading.sample;
        hold(&b, 0.5, 1);
        for (size_t i = 0; i < 2; i++) {
            const double position = measured(&b)[i];
            assert_near(remainder(position, steps[i]), 0, 1e-12);
            assert_near(position, truth(&b)[i], steps[i] / 2);
            assert_near(measured(&b)[2 + i], (position - previous.x[i]) / 0.002, 1e-12);
        }
    }
    close_bench(&b);
}

TEST(encoders_count_positions_and_difference_them) {
    assert_encoders("rotary-pendulum", "'encoders':true",
                    (const double[]){M_PI / 1024, M_PI / 1024});
    assert_encoders("cart-pole", "'encoders':true,'encoder_counts':100",
                    (const double[]){0.001, M_PI / 50});
}

TEST(an_angle_that_wraps_keeps_its_velocity) {
    bench b = open_bench("dc-motor",
                         "'start':[0,23.8],'wrap_angles':true,'differenced_velocities':true", 0.01);
    assert_true(iadp_sim_description(b.sim)->plant.wrap[0]);
    assert_false(iadp_sim_description(b.sim)->plant.wrap[1]);
    for (int k = 0; k < 100; k++) {
        const double expected[] = {atan2(sin(0.238 * k), cos(0.238 * k)), 23.8};
        assert_all_near(measured(&b), expected, 2, 1e-9);
        assert_all_near(truth(&b), expected, 2, 1e-9);
        hold(&b, 1, 1);
    }
    close_bench(&b);
}

TEST(samples_drop_at_their_rate_but_never_the_first) {
    bench b = open_bench("f16", "'drop_probability':0.3", 0.002);
    int dropped = 0;
    for (int k = 1; k <= 20000; k++) {
        advance(&b, 1);
        dropped += !b.delivered;
        assert_int_equal(b.reading.seq, k);
        assert_near(b.reading.sample.t, k * 0.002, 0);
    }
    assert_near(dropped, 6000, 200);
    for (uint64_t seed = 0; seed < 50; seed++) {
        restart(&b, 0.002, seed);
        assert_true(b.delivered);
    }
    close_bench(&b);
}

static double fingerprint(bench *b, uint64_t seed) {
    restart(b, 0.002, seed);
    double sum = 0;
    for (int k = 0; k < 301; k++) {
        hold(b, sin(k), 1);
        sum += b->delivered ? measured(b)[0] : 0;
    }
    return sum;
}

TEST(a_seed_gives_the_same_bits_again) {
    bench b = open_bench(
        "dc-motor", "'noise':0.1,'random_load':1,'drop_probability':0.1,'lag':0.01,'delay':3", 1);
    const double first = fingerprint(&b, 7);
    assert_true(fabs(fingerprint(&b, 8) - first) > 1e-6);
    assert_near(fingerprint(&b, 7), first, 0);
    close_bench(&b);
}

TEST(each_random_source_is_unmoved_by_the_others) {
    bench all = open_bench("f16", "'noise':1,'random_load':1,'drop_probability':0.5", 0.002);
    bench noise = open_bench("f16", "'noise':1", 0.002);
    bench load = open_bench("f16", "'random_load':1", 0.002);
    bench drops = open_bench("f16", "'drop_probability':0.5", 0.002);
    bench *const benches[] = {&all, &noise, &load, &drops};
    for (int k = 0; k < 400; k++) {
        for (size_t i = 0; i < 4; i++) {
            advance(benches[i], 1);
        }
        assert_near(measured(&all)[2] - truth(&all)[2], measured(&noise)[2] - truth(&noise)[2],
                    1e-14);
        assert_near(truth(&all)[2], truth(&load)[2], 0);
        assert_int_equal(all.delivered, drops.delivered);
    }
    for (size_t i = 0; i < 4; i++) {
        close_bench(benches[i]);
    }
}

RUN_TESTS(cmocka_unit_test(only_the_papers_pendulum_sends_dx_and_only_imperfect_sensors_send_truth),
          cmocka_unit_test(noise_is_white_gaussian_and_centred_on_the_bias),
          cmocka_unit_test(resolution_rounds_to_the_nearest_step),
          cmocka_unit_test(encoders_count_positions_and_difference_them),
          cmocka_unit_test(an_angle_that_wraps_keeps_its_velocity),
          cmocka_unit_test(samples_drop_at_their_rate_but_never_the_first),
          cmocka_unit_test(a_seed_gives_the_same_bits_again),
          cmocka_unit_test(each_random_source_is_unmoved_by_the_others))
