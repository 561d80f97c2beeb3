#include "harness.h"

static void refuses(const char *type, const char *settings, const char *field, const char *cause) {
    iadp_plant plant = open_plant(2, 2);
    plant.x_max[0] = 1;
    assert_refused(attempt(type, settings, &plant, NULL, (iadp_knowledge){0}), field, cause);
}

static void a_bad_objective_names_its_field(void **state) {
    (void)state;
    refuses("none", JSON({"Q" : [ [ 1, 2 ], [ 2, 1 ] ]}), "Q", "indefinite");
    refuses("none", JSON({"Q" : -1}), "Q", "positive semidefinite");
    refuses("none", JSON({"Q" : [ [ 1, 0.5 ], [ 0, 1 ] ]}), "Q", "symmetric");
    refuses("none", JSON({"R" : [ 1, 0 ]}), "R", "above 0");
    refuses("none", JSON({"beta" : -2}), "beta", "above 0");
    refuses("none", JSON({"setpoint" : [ 1.5, 0 ]}), "setpoint", "above its limit of 1");
}

static void bad_settings_of_the_papers_controllers_name_their_field(void **state) {
    (void)state;
    refuses("iadp", "{}", "g_bar", "missing");
    refuses("iadp", JSON({"g_bar" : [ [ 1, 2 ], [ 2, 4 ] ]}), "g_bar", "rank-deficient");
    refuses("iadp", JSON({"g_bar" : 0}), "g_bar", "rank-deficient");
    refuses("iadp", JSON({"Gamma" : 0}), "Gamma", "positive definite");
    refuses("iadp", JSON({"Gamma" : [ 1, -1, 1 ]}), "Gamma", "positive definite");
    refuses("iadp", JSON({"basis" : [ [ 2, 0 ], [ 0, 2 ] ], "Gamma" : [ [ 1, 0.5 ], [ 0, 1 ] ]}),
            "Gamma", "symmetric");
    refuses("iadp", JSON({"basis" : [ [ 2, 0 ], [ 0, 0 ] ]}), "basis", "term 2 is a constant");
    refuses("iadp", JSON({"basis" : [ [ 2, 0 ], [ 2, 0 ] ]}), "basis", "repeats term 1");
    refuses("iadp", JSON({"basis" : [[ 7, 6 ]]}), "basis", "degree 13");
    refuses("iadp", JSON({"buffer_size" : 0}), "buffer_size", "from 1 to 1024");
    refuses("iadp", JSON({"k_c" : -1}), "k_c", "0 or more");
    refuses("zsadp", "{}", "type", "zsadp is model-based");
    refuses("tadp", "{}", "type", "tadp is model-based");
}

static void bad_settings_of_the_baselines_name_their_field(void **state) {
    (void)state;
    refuses("lqr", "{}", "gain", "give gain, or A and B");
    refuses("lqr", JSON({"A" : 1}), "B", "missing");
    refuses("lqr", JSON({"A" : 1, "B" : [ 1, 0 ]}), "A", "no stabilising gain");
    refuses("lqr", JSON({"A" : 1, "B" : 1, "gain" : 1}), "gain", "leave one out");
    refuses("lqr", JSON({"gain" : 1, "trim" : 3}), "trim", "-2 to 2");
    refuses("pid", "{}", "kp", "at least one");
}

static void defaults_follow_the_plant_and_the_basis(void **state) {
    (void)state;
    iadp_plant plant = open_plant(4, 1);
    plant.u_min[0] = -5;
    plant.x_min[3] = 10;
    plant.x_max[3] = 30;
    subject *s = build("iadp", JSON({"g_bar" : [ 0, 0, 0, 1 ]}), &plant);
    assert_near(s->config.objective.beta[0], 5, 0);
    assert_near(s->config.objective.setpoint[3], 20, 0);
    assert_int_equal(s->config.paper.basis.count, 10);
    assert_int_equal(s->config.paper.buffer_size, 10);
    assert_near(s->config.paper.Gamma[99], 1e-4, 0);
    discard(s);
}

static char *written_out(const iadp_config *config) {
    cJSON *object = cJSON_CreateObject();
    iadp_dims dims = iadp_config_dims(config);
    iadp_params_fill(iadp_common_params, &dims, config, object);
    iadp_params_fill(config->type->params, &dims, config, object);
    char *text = iadp_json_print(object);
    cJSON_Delete(object);
    return text;
}

static void assert_round_trip(const char *type, const char *settings) {
    iadp_sim *sim = simulator("pendulum", JSON({"noise" : 0.001}));
    subject *first = build_for(type, settings, sim);
    char *text = written_out(&first->config);
    subject *second = build_for(type, text, sim);
    char *again = written_out(&second->config);
    assert_string_equal(text, again);
    outcome a = close_loop(first, sim, 1);
    outcome b = close_loop(second, sim, 1);
    assert_near(a.metrics.cost, b.metrics.cost, 0);
    assert_near(a.x[1], b.x[1], 0);
    free(text);
    free(again);
    discard(first);
    discard(second);
    iadp_sim_destroy(sim);
}

static void completed_settings_read_back_as_the_same_controller(void **state) {
    (void)state;
    assert_round_trip("none", "{}");
    assert_round_trip("iadp", "{" PAPER_SETTINGS ",\"derivative\":\"filtered\",\"R\":0.3}");
    assert_round_trip("zsadp", "{" PAPER_SETTINGS ",\"c_bar\":2}");
    assert_round_trip("tadp",
                      JSON({"Gamma" : [ [ 2e-4, 1e-4, 0 ], [ 1e-4, 2e-4, 0 ], [ 0, 0, 1e-4 ] ]}));
    assert_round_trip("lqr", JSON({"Q" : [ 0.1, 7 ]}));
    assert_round_trip("lqr", JSON({"gain" : [ 0.1, 0.7 ], "trim" : 0.1}));
    assert_round_trip("pid", JSON({"kp" : [ 1, 0 ], "ki" : [ 0.3, 0 ], "kd" : [ 0.7, 0 ]}));
}

static void every_type_is_found_by_name_and_explains_its_settings(void **state) {
    (void)state;
    const iadp_controller_type *type = NULL;
    for (size_t i = 0; (type = iadp_controller_type_at(i)) != NULL; i++) {
        assert_ptr_equal(iadp_controller_type_named(type->name), type);
        for (const iadp_param *param = type->params; param->name != NULL; param++) {
            assert_non_null(param->help);
        }
    }
    assert_null(iadp_controller_type_named("IADP"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_bad_objective_names_its_field),
        cmocka_unit_test(bad_settings_of_the_papers_controllers_name_their_field),
        cmocka_unit_test(bad_settings_of_the_baselines_name_their_field),
        cmocka_unit_test(defaults_follow_the_plant_and_the_basis),
        cmocka_unit_test(completed_settings_read_back_as_the_same_controller),
        cmocka_unit_test(every_type_is_found_by_name_and_explains_its_settings),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
