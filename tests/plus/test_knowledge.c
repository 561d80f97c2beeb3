/* Starting from what an earlier run learned. */
#include "check.h"
#include "random_plant.h"
#include "trial.h"

#include <stdlib.h>

static rig *taught(const char *model, const char *options) {
    rig *learner = rig_open(&(rig_spec){.model = model, .options = options, .seed = 1});
    assert_true(rig_run(learner, 10));
    return learner;
}

static void a_frozen_run_gives_the_learners_commands_exactly(void **state) {
    (void)state;
    rig *learner = taught("nonlinear-benchmark", NULL);
    rig *frozen = rig_open(&(rig_spec){.model = "nonlinear-benchmark",
                                       .options = "{'noise':0.3}",
                                       .from = learner,
                                       .frozen = true});
    while (frozen->elapsed < 2) {
        double u = 0;
        assert_true(rig_step(frozen));
        assert_true(iadp_controller_evaluate(learner->controller, frozen->sample.x, &u, NULL));
        assert_near(frozen->command[0], u, 0);
    }
    rig_close(frozen);
    rig_close(learner);
}

static void another_cost_or_period_gets_its_own_best_gain(void **state) {
    (void)state;
    rig *learner = taught("cart-pole", NULL);
    rig_spec specs[] = {{.model = "cart-pole", .settings = "{'Q':[30,1,1,1],'R':0.2}"},
                        {.model = "cart-pole", .period = 0.01},
                        {.model = "cart-pole", .settings = "{'setpoint':[1,0,0,0]}"}};
    for (size_t k = 0; k < sizeof specs / sizeof specs[0]; k++) {
        double best = trial_lqr_cost(specs[k], 10);
        specs[k].from = learner;
        specs[k].frozen = true;
        assert_near(rig_cost(&specs[k], 10) / best, 1, 0.005);
    }
    rig_close(learner);
}

static void another_setpoint_gets_its_own_trim(void **state) {
    (void)state;
    rig *learner = taught("linear", "{'load':1}");
    rig *frozen = rig_open(&(rig_spec){.model = "linear",
                                       .options = "{'load':1}",
                                       .settings = "{'setpoint':[-1,0]}",
                                       .from = learner,
                                       .frozen = true});
    assert_true(rig_run(frozen, 10));
    assert_near(frozen->truth[0], -1, 0.002);
    rig_close(frozen);
    rig_close(learner);
}

static void learning_on_holds_the_plant_and_follows_a_difference(void **state) {
    (void)state;
    rig *learner = taught("rotary-pendulum", NULL);
    rig_spec spec = {
        .model = "rotary-pendulum", .options = "{'gain':0.8,'noise':0.002}", .from = learner};
    iadp_estimates before, after;
    iadp_controller_estimates(learner->controller, &before);
    for (spec.seed = 1; spec.seed <= 3; spec.seed++) {
        rig *heir = rig_open(&spec);
        assert_true(rig_run(heir, 6));
        iadp_controller_estimates(heir->controller, &after);
        assert_near(after.g_bar[3] / before.g_bar[3], 0.8, 0.02);
        rig_close(heir);
    }
    rig_close(learner);
}

static bool inherits(iadp_config *config, const double *values, size_t count, iadp_error *error) {
    iadp_plant plant = {
        .n = 1, .m = 1, .period = 0.01, .x_min = {-9}, .x_max = {9}, .u_min = {-4}, .u_max = {4}};
    iadp_config_init(config, iadp_controller_type_named("iadp-plus"), &plant, 1);
    return iadp_config_inherit(config, (iadp_knowledge){values, count}, error) &&
           iadp_config_complete(config, NULL, error);
}

/* These numbers stand for what databases hold, so they must never be edited. */
static void every_stored_version_still_reads(void **state) {
    (void)state;
    enum {
        VERSION_AT = 8,
        CURVED_AT = 24,
        COUNT_1 = 31,
        COUNT_2 = 33
    };
    double values[COUNT_2] = {
        1,   4,    1,   1, 1, 1,    4, 0, /* the common part */
        1,   0.01, 1,   1, 4, 0,          /* version, period, Q, R, beta, setpoint */
        0,   2,    -2,  0, 0, 0.5,  1,    /* A, B, load, delays, settling time, variance */
        1.5, 0.5,  1,                     /* K, P, trim */
        0,   2,    0.1, 0, 2, 0.25, 0,    /* used, reach, weights, g_bar, slopes */
        0,   0.5};                        /* version 2: lag, reach below */
    /* At -1 the curvature stops at -0.5: g = 1.875, dV/dx = -0.925, and K less g_bar P is 0.5. */
    double demands[] = {1.5, 0.5 + 1.875 * 0.925 / 2};
    iadp_config *config = calloc(1, sizeof *config);
    iadp_error error;
    for (size_t k = 0; k < 2; k++) {
        values[VERSION_AT] = (double)k + 1;
        values[CURVED_AT] = (double)k;
        size_t count = k == 0 ? COUNT_1 : COUNT_2;
        assert_true(inherits(config, values, count, &error));
        void *memory = calloc(1, iadp_controller_size(config));
        iadp_controller *controller =
            iadp_controller_init(memory, config, (iadp_knowledge){values, count});
        double u = 0;
        assert_true(iadp_controller_evaluate(controller, (double[]){-1}, &u, NULL));
        assert_near(u, 1 + 3 * tanh(demands[k] / 3), 1e-12);
        free(memory);
    }
    assert_false(inherits(config, values, COUNT_2 - 1, &error));
    values[VERSION_AT] = 3;
    assert_false(inherits(config, values, COUNT_2, &error));
    assert_contains(error.message, "newer release");
    free(config);
}

static void the_largest_knowledge_is_small(void **state) {
    (void)state;
    static random_plant plant;
    random_plant_draw(
        &plant, &(plant_family){.n = IADP_MAX_STATES, .m = IADP_MAX_INPUTS, .duration = 4}, 1);
    rig *learner = rig_open(&plant.spec);
    assert_true(iadp_controller_knowledge_count(learner->controller) * sizeof(double) < 16384);
    rig_close(learner);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_frozen_run_gives_the_learners_commands_exactly),
        cmocka_unit_test(another_cost_or_period_gets_its_own_best_gain),
        cmocka_unit_test(another_setpoint_gets_its_own_trim),
        cmocka_unit_test(learning_on_holds_the_plant_and_follows_a_difference),
        cmocka_unit_test(every_stored_version_still_reads),
        cmocka_unit_test(the_largest_knowledge_is_small),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
