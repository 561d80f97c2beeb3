/* Learning from a log of the cart-pole under a poor gain. */
#include "check.h"
#include "random_plant.h"
#include "trial.h"

typedef struct {
    const char *options;
    double excitation; /* N, held for 50 ms */
    int shift;         /* rows by which the logged input is late; it may be -1 */
    bool uneven;       /* the controller runs every 3 to 7 periods of the plant, and not every 5 */
    bool open_loop;
    size_t rows;
} log_spec;

enum {
    MOST_ROWS = 1000
};

static iadp_reading readings[MOST_ROWS + 2];

static void record(const log_spec *log, uint64_t seed) {
    static const double GAIN[] = {2, 25, 1, 3};
    rig *plant = rig_open(
        &(rig_spec){.model = "cart-pole", .options = log->options, .type = "none", .seed = seed});
    iadp_error error;
    double added = 0;
    for (size_t row = 0; row < MOST_ROWS + 2; row++) {
        iadp_reading reading;
        assert_true(iadp_sim_read(plant->sim, &reading));
        readings[row] = reading;
        added = row % 5 == 0 ? log->excitation * (2 * random_uniform(&seed) - 1) : added;
        double u = added;
        for (size_t i = 0; !log->open_loop && i < 4; i++) {
            u += GAIN[i] * reading.sample.x[i];
        }
        iadp_sim_write(plant->sim, &u);
        for (int k = log->uneven ? 3 + (int)(5 * random_uniform(&seed)) : 5; k > 0; k--) {
            assert_true(iadp_sim_advance(plant->sim, &error));
        }
    }
    rig_close(plant);
}

/* The frozen policy's cost over LQR's, or NAN if the log is refused. */
static double learn_from(log_spec log, uint64_t seed, iadp_error *error) {
    record(&log, seed);
    rig *learner = rig_open(&(rig_spec){.model = "cart-pole", .period = 0.01, .no_limits = true});
    for (size_t row = 1; row <= (log.rows > 0 ? log.rows : MOST_ROWS); row++) {
        iadp_sample sample = readings[row].sample;
        sample.u[0] = readings[(int)row - log.shift].sample.u[0];
        assert_true(iadp_controller_observe(learner->controller, &sample));
    }
    double ratio = NAN;
    if (iadp_controller_conclude(learner->controller, error)) {
        rig_spec judged = {.model = "cart-pole"};
        ratio = trial_frozen_cost(learner, judged, 10) / trial_lqr_cost(judged, 10);
    }
    rig_close(learner);
    return ratio;
}

static void an_excited_log_teaches_a_policy_as_good_as_lqr(void **state) {
    (void)state;
    iadp_error error;
    for (int shift = -1; shift <= 1; shift++) {
        log_spec log = {.excitation = 2, .shift = shift};
        assert_near(learn_from(log, 1, &error), 1, 0.01);
        log.uneven = true;
        assert_near(learn_from(log, 2, &error), 1, 0.05);
        log.options = "{'noise':0.002}";
        assert_near(learn_from(log, 3, &error), 1, 0.1);
    }
}

static void assert_refused(log_spec log, const char *words) {
    iadp_error error;
    assert_true(isnan(learn_from(log, 1, &error)));
    assert_contains(error.message, words);
}

static void a_log_that_cannot_teach_says_why(void **state) {
    (void)state;
    assert_refused((log_spec){.excitation = 2, .rows = 20}, "too short");
    assert_refused((log_spec){.open_loop = true}, "never changes");
    assert_refused((log_spec){0}, "pure feedback");
    assert_refused((log_spec){.options = "{'noise':0.002}", .shift = 1}, "pure feedback");
    assert_refused((log_spec){.options = "{'noise':0.01}", .excitation = 0.1},
                   "too little excitation");
}

static void a_weak_log_is_refused_or_else_good(void **state) {
    (void)state;
    iadp_error error;
    for (uint64_t seed = 1; seed <= 20; seed++) {
        log_spec log = {.options = "{'noise':0.002,'resolution':0.01}",
                        .excitation = 0.05 * (double)seed};
        double ratio = learn_from(log, seed, &error);
        assert_true(isnan(ratio) || ratio < 1.25);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_excited_log_teaches_a_policy_as_good_as_lqr),
        cmocka_unit_test(a_log_that_cannot_teach_says_why),
        cmocka_unit_test(a_weak_log_is_refused_or_else_good),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
