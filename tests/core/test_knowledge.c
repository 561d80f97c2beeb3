#include "harness.h"

/* As the first release stored it. Every later one must go on reading this. */
static const double STORED[] = {
    1,   1,   2, 1, /* format, iadp, states, inputs */
    2,   0,   0, 3, /* Q */
    4,   1.5,       /* R, beta */
    0.5, 0,         /* setpoint */
    1,   2,         /* layout, terms */
    7,   8,         /* weights */
    1,   1,   0, 2, /* exponents */
    0,   0.1,       /* g_bar */
};

enum {
    STORED_COUNT = sizeof STORED / sizeof STORED[0]
};

static subject *from(const char *type, const char *settings, size_t n, const double *values,
                     size_t count) {
    iadp_plant plant = open_plant(n, 1);
    return attempt(type, settings, &plant, NULL, (iadp_knowledge){values, count});
}

static void the_first_format_reads_and_writes_back(void **state) {
    (void)state;
    subject *s = accepted(from("iadp", JSON({"learn" : false}), 2, STORED, STORED_COUNT));
    double slope = 0.1 * (7 * 0.5 + 2 * 8 * 2) / (2 * 4);
    assert_near(step(s, &(iadp_sample){.x = {1, 2}}), -1.5 * tanh(slope / 1.5), 1e-15);
    double saved[STORED_COUNT];
    assert_int_equal(iadp_controller_knowledge_count(s->controller), STORED_COUNT);
    iadp_controller_save(s->controller, saved);
    assert_memory_equal(saved, STORED, sizeof STORED);
    discard(s);
}

static void a_request_overrides_the_objective_but_not_the_weights(void **state) {
    (void)state;
    subject *s =
        accepted(from("iadp", JSON({"setpoint" : 0, "weights" : 0}), 2, STORED, STORED_COUNT));
    assert_near(s->config.objective.setpoint[0], 0, 0);
    assert_near(s->config.objective.Q[3], 3, 0);
    assert_near(s->config.paper.weights[1], 8, 0);
    discard(s);
}

static void a_frozen_heir_commands_what_the_learner_would(void **state) {
    (void)state;
    iadp_sim *sim = simulator("pendulum", "{}");
    subject *learner = build_for("iadp", "{" PAPER_SETTINGS "}", sim);
    close_loop(learner, sim, 3);
    double values[64];
    iadp_controller_save(learner->controller, values);
    subject *heir = accepted(from("iadp", JSON({"learn" : false}), 2, values,
                                  iadp_controller_knowledge_count(learner->controller)));
    close_loop(heir, sim, 3);
    iadp_sample sample = {.t = 4, .x = {0.3, -1}};
    double u = step(learner, &sample);
    assert_true(u != 0);
    assert_near(step(heir, &sample), u, 0);
    discard(learner);
    discard(heir);
    iadp_sim_destroy(sim);
}

static void knowledge_that_does_not_fit_says_why(void **state) {
    (void)state;
    assert_refused(from("tadp", "{}", 2, STORED, STORED_COUNT), "from_run", "learned by iadp");
    assert_refused(from("pid", "{}", 2, STORED, STORED_COUNT), "from_run", "does not learn");
    assert_refused(from("iadp", "{}", 3, STORED, STORED_COUNT), "from_run", "another size");
    assert_refused(from("iadp", "{}", 2, STORED, 0), "from_run", "learned nothing");
    assert_refused(from("iadp", JSON({"basis" : [ [ 0, 2 ], [ 1, 1 ] ]}), 2, STORED, STORED_COUNT),
                   "basis", "differs");
}

static void damaged_knowledge_is_refused(void **state) {
    (void)state;
    for (size_t count = 1; count < STORED_COUNT; count++) {
        double *cut = memcpy(malloc(count * sizeof *cut), STORED, count * sizeof *cut);
        assert_refused(from("iadp", "{}", 2, cut, count), "from_run", "damaged");
        free(cut);
    }
    const struct {
        size_t at;
        double value;
    } faults[] = {{0, 2}, {1, 99}, {12, 2}, {13, 1e30}, {13, -1}, {14, NAN}, {16, 0.5}, {16, 300}};
    for (size_t i = 0; i < sizeof faults / sizeof faults[0]; i++) {
        double values[STORED_COUNT];
        memcpy(values, STORED, sizeof values);
        values[faults[i].at] = faults[i].value;
        assert_refused(from("iadp", "{}", 2, values, STORED_COUNT), "from_run", "damaged");
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_first_format_reads_and_writes_back),
        cmocka_unit_test(a_request_overrides_the_objective_but_not_the_weights),
        cmocka_unit_test(a_frozen_heir_commands_what_the_learner_would),
        cmocka_unit_test(knowledge_that_does_not_fit_says_why),
        cmocka_unit_test(damaged_knowledge_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
