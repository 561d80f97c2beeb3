/* Learning behind the user's own controller. */
#include "check.h"
#include "trial.h"

#define POOR_GAIN "[-2,-25,-1,-3]"

/* Returns the time at which the guard hands over. */
static double run_to_handover(rig *learner) {
    assert_true(rig_report(learner).guarded);
    while (rig_report(learner).guarded) {
        assert_true(rig_step(learner));
        assert_true(learner->elapsed < 20);
    }
    return learner->elapsed;
}

static void assert_learns_behind(rig_spec spec, double most_ratio) {
    for (spec.seed = 1; spec.seed <= 3; spec.seed++) {
        rig *learner = rig_open(&spec);
        assert_true(rig_run(learner, run_to_handover(learner) + 10));
        assert_false(rig_report(learner).guarded);
        rig_spec plain = {.model = spec.model, .options = spec.options, .seed = spec.seed};
        assert_true(trial_frozen_cost(learner, plain, 10) <=
                    most_ratio * trial_lqr_cost(plain, 10));
        rig_close(learner);
    }
}

static void an_lqr_guard_saves_the_first_fall(void **state) {
    (void)state;
    assert_learns_behind(
        (rig_spec){.model = "rotary-pendulum",
                   .options = "{'encoders':true,'delay':1}",
                   .settings = "{'guard':{'type':'lqr','gain':[-0.5,20,-0.5,1.7]}}"},
        1.15);
    assert_learns_behind((rig_spec){.model = "cart-pole",
                                    .options = "{'noise':0.002}",
                                    .settings = "{'guard':{'type':'lqr','gain':" POOR_GAIN "}}"},
                         1.05);
}

static void a_pid_guard_does_too(void **state) {
    (void)state;
    assert_learns_behind(
        (rig_spec){.model = "inverted-pendulum",
                   .options = "{'noise':0.001}",
                   .settings = "{'guard':{'type':'pid','kp':[15,0],'ki':[5,0],'kd':[2,0]}}"},
        1.05);
}

static void the_guard_takes_the_plant_back_near_a_limit(void **state) {
    (void)state;
    /* The learner's gentle policy would let this load carry the state past its limit. */
    rig_spec spec = {.model = "linear",
                     .options = "{'A':0,'B':1,'state_max':1,'change':{'time':15,'load':4}}"};
    assert_true(isinf(rig_cost(&spec, 40)));
    spec.settings = "{'guard':{'type':'lqr','gain':30}}";
    rig *learner = rig_open(&spec);
    assert_true(run_to_handover(learner) < 15);
    while (!rig_report(learner).guarded) {
        assert_true(rig_step(learner));
    }
    assert_near(learner->sample.x[0], 0.5, 0.01);
    assert_true(rig_run(learner, 40));
    assert_false(rig_report(learner).guarded);
    assert_near(learner->truth[0], 0, 0.01);
    rig_close(learner);
}

static void a_frozen_policy_starts_in_charge_unless_there_is_none(void **state) {
    (void)state;
    rig_spec spec = {.model = "cart-pole",
                     .settings = "{'guard':{'type':'lqr','gain':" POOR_GAIN "}}"};
    rig *learner = rig_open(&spec);
    assert_true(rig_run(learner, 10));
    spec.frozen = true;
    for (int taught = 0; taught < 2; taught++) {
        spec.from = taught ? learner : NULL;
        rig *frozen = rig_open(&spec);
        assert_true(rig_run(frozen, 2));
        assert_int_equal(rig_report(frozen).guarded, !taught);
        rig_close(frozen);
    }
    rig_close(learner);
}

static void assert_refused(const char *settings, const char *words) {
    iadp_error error;
    assert_null(rig_try(&(rig_spec){.model = "cart-pole", .settings = settings}, &error));
    assert_contains(error.message, words);
}

static void a_guard_needs_the_users_own_gains(void **state) {
    (void)state;
    assert_refused("{'guard':{'type':'lqr'}}", "guard.gain is missing");
    assert_refused("{'guard':{'type':'pid'}}", "guard.kp is zero");
    assert_refused("{'guard':{'gain':" POOR_GAIN "}}", "guard.type must be lqr");
    assert_refused("{'guard':{'type':'lqr','gain':" POOR_GAIN ",'kp':" POOR_GAIN "}}",
                   "guard.type must be pid");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_lqr_guard_saves_the_first_fall),
        cmocka_unit_test(a_pid_guard_does_too),
        cmocka_unit_test(the_guard_takes_the_plant_back_near_a_limit),
        cmocka_unit_test(a_frozen_policy_starts_in_charge_unless_there_is_none),
        cmocka_unit_test(a_guard_needs_the_users_own_gains),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
