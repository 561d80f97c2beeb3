#include "harness.h"
#include "iadp/supervisor.h"

static iadp_plant rig(void) {
    iadp_plant plant = open_plant(2, 1);
    plant.x_min[1] = -1;
    plant.x_max[1] = 1;
    plant.u_safe[0] = 0.5;
    return plant;
}

static iadp_supervisor armed(double slew) {
    iadp_plant plant = rig();
    iadp_supervisor supervisor;
    iadp_supervisor_init(&supervisor, &plant, &slew);
    assert_true(iadp_supervisor_admit(&supervisor, &(iadp_sample){.x = {1e9, 1}}));
    return supervisor;
}

static double limited(iadp_supervisor *supervisor, double u) {
    bool passed = iadp_supervisor_limit(supervisor, &u);
    assert_int_equal(passed, supervisor->fault == IADP_FAULT_NONE);
    return u;
}

static void assert_trips(iadp_sample sample, const char *code, const char *cause) {
    iadp_supervisor supervisor = armed(1);
    assert_false(iadp_supervisor_admit(&supervisor, &sample));
    assert_string_equal(iadp_fault_code(supervisor.fault), code);
    assert_contains(supervisor.cause.message, cause);
    assert_false(iadp_supervisor_admit(&supervisor, &(iadp_sample){.t = 9}));
    assert_near(limited(&supervisor, 1), 0.5, 0);
}

static void a_bad_sample_or_a_limit_latches_the_safe_input(void **state) {
    (void)state;
    assert_trips((iadp_sample){.t = 1, .x = {NAN}}, "bad_sample", "x is not finite");
    assert_trips((iadp_sample){.t = 1, .u = {INFINITY}}, "bad_sample", "u is not finite");
    assert_trips((iadp_sample){.t = 1, .has_dx = true, .dx = {0, NAN}}, "bad_sample", "dx");
    assert_trips((iadp_sample){.t = 1, .has_terms = true, .terms.g = {0, NAN}}, "bad_sample",
                 "model");
    assert_trips((iadp_sample){.t = NAN}, "bad_sample", "t is not finite");
    assert_trips((iadp_sample){.t = 0}, "bad_sample", "does not advance");
    assert_trips((iadp_sample){.t = 1, .x = {0, 1.5}}, "state_limit", "state 2 reached 1.5");
    assert_trips((iadp_sample){.t = 1, .x = {0, -1.5}}, "state_limit", "below its limit of -1");
}

static void commands_keep_to_their_limits(void **state) {
    (void)state;
    iadp_supervisor supervisor = armed(INFINITY);
    assert_near(limited(&supervisor, 7), 2, 0);
    assert_near(limited(&supervisor, -7), -2, 0);
    assert_near(limited(&supervisor, 0.3), 0.3, 0);
    assert_near(limited(&supervisor, NAN), 0.5, 0);
    assert_string_equal(iadp_fault_code(supervisor.fault), "diverged");
}

static void slew_starts_from_the_safe_input_and_never_slows_a_stop(void **state) {
    (void)state;
    iadp_supervisor supervisor = armed(10);
    for (int k = 1; k <= 5; k++) {
        assert_near(limited(&supervisor, -2), 0.5 - 0.1 * k, 1e-12);
    }
    iadp_supervisor_trip(&supervisor, IADP_FAULT_EMERGENCY_STOP, "100% first");
    iadp_supervisor_trip(&supervisor, IADP_FAULT_LINK_LOST, "second");
    assert_near(limited(&supervisor, -2), 0.5, 0);
    assert_string_equal(iadp_fault_code(supervisor.fault), "emergency_stop");
    assert_string_equal(supervisor.cause.message, "100% first");
}

static bool apply(const char *text, iadp_limits *limits, iadp_plant *plant, iadp_error *error) {
    iadp_dims dims = {2, 1, 0};
    cJSON *object = parse(text);
    *plant = rig();
    iadp_params_reset(iadp_limits_params, &dims, limits);
    bool applied = iadp_params_read(iadp_limits_params, object, &dims, limits, error) &&
                   iadp_limits_apply(limits, plant, error);
    cJSON_Delete(object);
    return applied;
}

static void assert_limits_refused(const char *text, const char *field, const char *cause) {
    iadp_limits limits;
    iadp_plant plant;
    iadp_error error;
    assert_false(apply(text, &limits, &plant, &error));
    assert_string_equal(error.field, field);
    assert_contains(error.message, cause);
    assert_near(plant.x_max[1], 1, 0);
}

static void a_run_may_only_tighten_limits(void **state) {
    (void)state;
    iadp_limits limits;
    iadp_plant plant;
    iadp_error error;
    assert_true(apply(JSON({"state_max" : [ 3, 0.5 ], "input_min" : -1}), &limits, &plant, &error));
    assert_near(plant.x_max[0], 3, 0);
    assert_near(plant.x_max[1], 0.5, 0);
    assert_near(plant.u_min[0], -1, 0);
    assert_near(limits.input_max[0], 2, 0);
    assert_true(isinf(limits.state_min[0]));

    assert_limits_refused(JSON({"state_max" : 1.5}), "state_max", "only tighten");
    assert_limits_refused(JSON({"state_max" : 0.5, "input_min" : -3}), "input_min", "only tighten");
    assert_limits_refused(JSON({"state_max" : -1}), "state_max", "no room");
    assert_limits_refused(JSON({"input_max" : 0.2}), "input_max", "safe value");
    assert_limits_refused(JSON({"slew" : 0}), "slew", "above 0");
}

static void a_withdrawn_command_does_not_count_towards_the_slew(void **state) {
    (void)state;
    iadp_plant plant = {.n = 1, .m = 1, .period = 0.5, .u_min = {-9}, .u_max = {9}};
    iadp_supervisor supervisor;
    iadp_supervisor_init(&supervisor, &plant, (const double[]){2});
    const double expected[] = {1, 2, 2, 2, 3};
    for (size_t i = 0; i < 5; i++) {
        double u = 9;
        assert_true(iadp_supervisor_limit(&supervisor, &u));
        assert_near(u, expected[i], 0);
        if (i == 1 || i == 2) {
            iadp_supervisor_withdraw(&supervisor);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_withdrawn_command_does_not_count_towards_the_slew),
        cmocka_unit_test(a_bad_sample_or_a_limit_latches_the_safe_input),
        cmocka_unit_test(commands_keep_to_their_limits),
        cmocka_unit_test(slew_starts_from_the_safe_input_and_never_slows_a_stop),
        cmocka_unit_test(a_run_may_only_tighten_limits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
