/* MuJoCo and the built-in cart-pole share no equations, so each checks the other. */
#include "bench.h"
#include "mjcf.h"

static const char example[] = IADP_SIM_EXAMPLES "/cart-pole.xml";

#ifdef IADP_MUJOCO_LIBRARY

static void assert_same_plant(const iadp_description *a, const iadp_description *b) {
    assert_int_equal(a->plant.n, b->plant.n);
    assert_memory_equal(a->plant.x_min, b->plant.x_min, sizeof a->plant.x_min);
    assert_memory_equal(a->plant.x_max, b->plant.x_max, sizeof a->plant.x_max);
    assert_near(a->plant.u_max[0], b->plant.u_max[0], 0);
    assert_near(a->plant.period, b->plant.period, 0);
    assert_true(a->model.has_linearisation);
    assert_all_near(a->model.A, b->model.A, 16, 1e-6);
    assert_all_near(a->model.B, b->model.B, 4, 1e-6);
}

static void assert_same_run(const char *options, double period) {
    iadp_error error;
    sim_mjcf *mjcf = sim_mjcf_load(example, &error);
    assert_non_null(mjcf);
    cJSON *json = parse(options);
    bench theirs = {.sim = sim_create(sim_mjcf_model(mjcf), json, &error)};
    bench ours = open_bench("cart-pole", options, period);
    restart(&theirs, period, 1);
    assert_same_plant(iadp_sim_description(theirs.sim), iadp_sim_description(ours.sim));

    bench *const both[] = {&ours, &theirs};
    for (int k = 0; k < 1000; k++) {
        for (size_t i = 0; i < 2; i++) {
            const double *x = measured(both[i]);
            const double u = x[0] + 31.868 * x[1] + 2.303 * x[2] + 8.175 * x[3] + sin(k * 0.01);
            iadp_sim_write_at(both[i]->sim, &u, k % 3 * 0.3);
            advance(both[i], 1);
        }
        assert_all_near(measured(&theirs), measured(&ours), 4, 1e-6);
        assert_all_near(theirs.reading.sample.dx, ours.reading.sample.dx, 4, 1e-5);
    }
    close_bench(&ours);
    close_bench(&theirs);
    cJSON_Delete(json);
    sim_mjcf_destroy(mjcf);
}

TEST(the_example_is_the_built_in_cart_pole) {
    assert_same_run("'send_dx':true", 0.002);
    assert_same_run("'send_dx':true", 0.005);
    assert_same_run("'send_dx':true,'start':[0,0.25,0,0],'gain':1.5,'noise':0.002,'delay':1,"
                    "'random_load':0.2,'change':{'time':1,'load':0.5}",
                    0.002);
}

RUN_TESTS(cmocka_unit_test(the_example_is_the_built_in_cart_pole))

#else

TEST(a_build_without_mujoco_says_what_to_install) {
    iadp_error error;
    assert_null(sim_mjcf_load(example, &error));
    assert_contains(error.message, "libmujoco-dev");
}

RUN_TESTS(cmocka_unit_test(a_build_without_mujoco_says_what_to_install))

#endif
