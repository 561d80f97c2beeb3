/* A seeded part of the learning table. */
#include "check.h"
#include "trial.h"

static void learns_the_published_gain_of_the_inverted_pendulum(void **state) {
    (void)state;
    rig *learner = rig_open(&(rig_spec){.model = "inverted-pendulum", .seed = 1});
    assert_true(rig_run(learner, 10));
    iadp_estimates estimates;
    iadp_controller_estimates(learner->controller, &estimates);
    assert_near(estimates.gain[0], 10.099, 0.2);
    assert_near(estimates.gain[1], 2.781, 0.06);
    assert_near(estimates.g_bar[0], 0, 1e-3);
    assert_near(estimates.g_bar[1], 3, 0.01);
    rig_close(learner);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(learns_the_published_gain_of_the_inverted_pendulum),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
