/* The paper's experience buffer: what it holds, and what it says of its rank. */
#include "harness.h"

/* With zero weights and V = w1 x1 + w2 x2, an entry's Y is the sample's dx. */
#define LINEAR "\"g_bar\":[0,1],\"k_c\":0,\"k_e\":0,\"basis\":[[1,0],[0,1]]"

static subject *recorder(const char *settings) {
    iadp_plant plant = open_plant(2, 1);
    return build("iadp", settings, &plant);
}

static void offer(subject *s, double y1, double y2) {
    step(s, &(iadp_sample){.x = {2, 0}, .has_dx = true, .dx = {y1, y2}});
}

/* The root of the smaller eigenvalue of the entries' 2 x 2 Gram matrix. */
static double smallest_singular_value(const subject *s) {
    double entries[8][3];
    double a = 0, b = 0, c = 0;
    for (size_t l = iadp_controller_experience(s->controller, entries[0]); l-- > 0;) {
        a += entries[l][0] * entries[l][0];
        b += entries[l][0] * entries[l][1];
        c += entries[l][1] * entries[l][1];
    }
    return sqrt(fmax(0, (a + c) / 2 - hypot((a - c) / 2, b)));
}

static void a_stride_keeps_every_nth_sample(void **state) {
    (void)state;
    subject *s = recorder("{" LINEAR ",\"buffer_size\":2,\"buffer_stride\":10}");
    for (int k = 0; k < 25; k++) {
        offer(s, k, 1);
    }
    double entries[2][3];
    assert_int_equal(iadp_controller_experience_shape(s->controller).width, 3);
    assert_int_equal(iadp_controller_experience(s->controller, entries[0]), 2);
    assert_near(entries[0][0], 20, 0);
    assert_near(entries[1][0], 10, 0);
    assert_near(entries[1][2], 4, 0);
    char name[8];
    iadp_controller_experience_name(s->controller, 2, name, sizeof name);
    assert_string_equal(name, "Theta");
    discard(s);
}

static void the_rank_follows_the_data(void **state) {
    (void)state;
    subject *s = recorder("{" LINEAR "}");
    for (int k = 0; k < 100; k++) {
        offer(s, 3 * (k % 2), 2 * (1 - k % 2));
    }
    assert_int_equal(report_of(s).rank, 2);
    assert_near(report_of(s).sigma_min, 4, 1e-14);
    assert_near(report_of(s).richness, 1, 0);
    for (int k = 0; k < 100; k++) {
        offer(s, k, 2 * k);
    }
    assert_int_equal(report_of(s).rank, 1);
    assert_int_equal(report_of(s).full_rank, 2);
    assert_null(report_of(s).advice);
    discard(s);
}

static void replacement_by_singular_value_only_ever_raises_it(void **state) {
    (void)state;
    subject *s =
        recorder("{" LINEAR ",\"buffer_size\":4,\"buffer_replacement\":\"singular-value\"}");
    double best = 0;
    for (int k = 0; k < 3000; k++) {
        double fading = k < 2000 ? 1 : 1e-3;
        offer(s, fading * cos(0.002 * k), fading * sin(0.002 * k));
        assert_true(smallest_singular_value(s) >= best - 1e-9);
        best = smallest_singular_value(s);
    }
    /* Four unit vectors can reach the root of 2 at most. */
    assert_near(best, sqrt(2), 0.05);
    assert_near(report_of(s).sigma_min, best, 1e-12);
    discard(s);
}

static void a_buffer_too_small_for_the_rank_condition_says_so(void **state) {
    (void)state;
    subject *s = recorder("{" LINEAR ",\"buffer_size\":1}");
    assert_contains(report_of(s).advice, "Raise buffer_size");
    discard(s);
}

static void the_largest_problem_reaches_full_rank(void **state) {
    (void)state;
    iadp_plant plant = open_plant(IADP_MAX_STATES, IADP_MAX_INPUTS);
    subject *s = calloc(1, sizeof *s);
    iadp_paper_settings *paper = &s->config.paper;
    iadp_config_init(&s->config, iadp_controller_type_named("iadp"), &plant, 1);
    for (size_t k = 0; paper->basis.count < IADP_MAX_TERMS; k++) {
        uint8_t *exponents = paper->basis.exponents[paper->basis.count++];
        exponents[k % 16] = 2;
        exponents[(k + 1 + k / 16) % 16] = 1;
    }
    for (size_t i = 0; i < IADP_MAX_TERMS * IADP_MAX_TERMS; i++) {
        paper->Gamma[i] = i % (IADP_MAX_TERMS + 1) == 0 ? 1e-4 : 0;
    }
    uint64_t seed = 5;
    fill_uniform(&seed, IADP_MAX_STATES * IADP_MAX_INPUTS, paper->g_bar);
    assert_true(iadp_config_complete(&s->config, NULL, &s->error));
    s->controller = iadp_controller_init(calloc(1, iadp_controller_size(&s->config)), &s->config,
                                         (iadp_knowledge){0});
    for (int k = 0; report_of(s).rank < IADP_MAX_TERMS; k++) {
        assert_true(k < 16000);
        iadp_sample sample = {.has_dx = true};
        fill_uniform(&seed, IADP_MAX_STATES, sample.x);
        fill_uniform(&seed, IADP_MAX_STATES, sample.dx);
        step(s, &sample);
    }
    assert_true(report_of(s).sigma_min > 0);
    discard(s);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_stride_keeps_every_nth_sample),
        cmocka_unit_test(the_rank_follows_the_data),
        cmocka_unit_test(replacement_by_singular_value_only_ever_raises_it),
        cmocka_unit_test(a_buffer_too_small_for_the_rank_condition_says_so),
        cmocka_unit_test(the_largest_problem_reaches_full_rank),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
