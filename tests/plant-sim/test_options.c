#include "bench.h"

#include <stdlib.h>

TEST(bad_options_name_their_field_and_remedy) {
    static const char *const cases[][4] = {
        {"cart-pole", "'nosie':1", "nosie", "noise"},
        {"cart-pole", "'scenario':'disturbed'", "scenario", ""},
        {"pendulum", "'scenario':'calm'", "scenario", "inverted-signs"},
        {"cart-pole", "'noise':-1", "noise", "0 or more"},
        {"cart-pole", "'noise':[1,2]", "noise", "4"},
        {"cart-pole", "'noise':'1'", "noise", "number"},
        {"cart-pole", "'start':1e999", "start", "finite"},
        {"cart-pole", "'delay':0.002", "delay", "whole"},
        {"cart-pole", "'delay':1001", "delay", "1000"},
        {"cart-pole", "'drop_probability':1", "drop_probability", "0.9"},
        {"cart-pole", "'pole_mass':0", "pole_mass", "above 0"},
        {"cart-pole", "'input_limit':0", "input_limit", "above 0 for force"},
        {"cart-pole", "'input_min':10", "input_limit", "above 10"},
        {"cart-pole", "'state_min':1", "state_max", "angle"},
        {"cart-pole", "'change':{'gain':2}", "change.time", "when gain changes"},
        {"cart-pole", "'change':{'time':1,'pole_mass':-1}", "change.pole_mass", "above 0"},
        {"pendulum", "'change':{'time':1,'scenario':'disturbed'}", "change.scenario", "gain"},
        {"two-link-arm", "'change':{'time':1,'p3':1}", "change.p1", "must be above"},
        {"heater", "'encoders':true", "encoders", "resolution"},
        {"linear", "'A':[]", "A", "1 to 16"},
        {"linear", "'A':[1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17]", "A", "not 17"},
        {"linear", "'A':1,'B':[1,2,3,4,5,6,7,8,9]", "B", "not 9"},
        {"linear", "'A':[1,2,3]", "B", "as A has, 3"},
        {"linear", "'A':'x'", "A", "matrix"},
        {"linear", "'A':[[1,2],[3]]", "A", "2"},
        {"linear", "'B':[[1],[2],[3]]", "B", "2"},
        {"cartpole", "", "", "cart-pole, rotary-pendulum"},
    };
    for (size_t k = 0; k < sizeof cases / sizeof cases[0]; k++) {
        cJSON *options = parse(cases[k][1]);
        iadp_error error;
        assert_null(iadp_sim_create(cases[k][0], options, &error));
        assert_string_equal(error.field, cases[k][2]);
        assert_contains(error.message, cases[k][3]);
        cJSON_Delete(options);
    }
}

TEST(options_must_be_an_object) {
    cJSON *list = cJSON_CreateArray();
    iadp_error error;
    assert_null(iadp_sim_create("f16", list, &error));
    assert_contains(error.message, "must be an object");
    cJSON_Delete(list);
}

static void assert_round_trip(const char *model, const char *options) {
    bench first = open_bench(model, options, 0.002);
    cJSON *filled = iadp_sim_options(first.sim);
    char *text = iadp_json_print(filled);
    text[strlen(text) - 1] = '\0';
    bench second = open_bench(model, text + 1, 0.002);
    hold(&first, 1, 200);
    hold(&second, 1, 200);

    const iadp_plant *plant = &iadp_sim_description(first.sim)->plant;
    const iadp_plant *again = &iadp_sim_description(second.sim)->plant;
    assert_memory_equal(plant->x_min, again->x_min, sizeof plant->x_min);
    assert_memory_equal(plant->x_max, again->x_max, sizeof plant->x_max);
    assert_all_near(plant->u_min, again->u_min, plant->m, 0);
    assert_all_near(measured(&first), measured(&second), plant->n, 0);
    free(text);
    cJSON_Delete(filled);
    close_bench(&first);
    close_bench(&second);
}

TEST(filled_options_give_the_same_plant_again) {
    for (size_t index = 0; iadp_sim_model_name(index) != NULL; index++) {
        assert_round_trip(iadp_sim_model_name(index), "");
        assert_round_trip(iadp_sim_model_name(index),
                          "'noise':0.1,'delay':2,'input_min':-1,'change':{'time':0.1,'gain':-1}");
    }
    assert_round_trip("inverted-pendulum", "'state_min':[null,null],'state_max':[null,null]");
    assert_round_trip("linear", "'A':[-1,-2,-3],'B':[[1,0],[0,1],[1,1]],'gain':[1,2]");
    assert_round_trip("linear", "'A':2,'B':[1,2],'change':{'time':0.1,'A':-2}");
}

TEST(limits_reach_the_description) {
    bench b = open_bench("inverted-pendulum", "'input_limit':5,'state_max':[null,3]", 0.002);
    const iadp_plant *plant = &iadp_sim_description(b.sim)->plant;
    assert_near(plant->u_min[0], -5, 0);
    assert_near(plant->u_max[0], 5, 0);
    assert_near(plant->x_min[0], -0.8, 0);
    assert_true(plant->x_max[0] == INFINITY);
    assert_near(plant->x_max[1], 3, 0);
    close_bench(&b);
}

TEST(the_largest_linear_plant_keeps_its_matrices) {
    double A[16 * 16], B[16 * 8], g_bar[16 * 8];
    for (int k = 0; k < 16 * 16; k++) {
        A[k] = sin(k);
        B[k / 2] = cos(k);
    }
    cJSON *options = cJSON_CreateObject();
    cJSON_AddItemToObject(options, "A", iadp_json_matrix(A, 16, 16));
    cJSON_AddItemToObject(options, "B", iadp_json_matrix(B, 16, 8));
    iadp_error error;
    iadp_sim *sim = iadp_sim_create("linear", options, &error);
    assert_non_null(sim);
    iadp_sim_nominal_g_bar(sim, g_bar);
    assert_all_near(iadp_sim_description(sim)->model.A, A, 16 * 16, 0);
    assert_all_near(g_bar, B, 16 * 8, 0);
    assert_string_equal(iadp_sim_description(sim)->inputs[7].name, "u8");
    iadp_sim_destroy(sim);
    cJSON_Delete(options);
}

TEST(described_defaults_are_the_models_own) {
    for (size_t index = 0; iadp_sim_model_name(index) != NULL; index++) {
        bench plain = open_bench(iadp_sim_model_name(index), "", 0.002);
        bench noisy = open_bench(iadp_sim_model_name(index), "'noise':1", 0.002);
        cJSON *filled = iadp_sim_options(plain.sim), *list = iadp_sim_describe_options(noisy.sim);
        assert_int_equal(cJSON_GetArraySize(list), cJSON_GetArraySize(filled));
        const cJSON *entry = NULL;
        cJSON_ArrayForEach(entry, list) {
            const cJSON *value =
                iadp_json_member(filled, iadp_json_member(entry, "name")->valuestring);
            assert_true(cJSON_IsObject(value) ||
                        cJSON_Compare(value, iadp_json_member(entry, "default"), true));
        }
        cJSON_Delete(filled);
        cJSON_Delete(list);
        close_bench(&plain);
        close_bench(&noisy);
    }
}

RUN_TESTS(cmocka_unit_test(bad_options_name_their_field_and_remedy),
          cmocka_unit_test(options_must_be_an_object),
          cmocka_unit_test(filled_options_give_the_same_plant_again),
          cmocka_unit_test(limits_reach_the_description),
          cmocka_unit_test(the_largest_linear_plant_keeps_its_matrices),
          cmocka_unit_test(described_defaults_are_the_models_own))
