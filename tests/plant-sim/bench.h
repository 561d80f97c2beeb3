/* A simulator on the test bench, stepped by hand. Options are JSON with ' in place of ". */
#ifndef IADP_TESTS_BENCH_H
#define IADP_TESTS_BENCH_H

#include "check.h"
#include "iadp/sim.h"

#include <stdio.h>

#define RUN_TESTS(...)                                    \
    int main(void) {                                      \
        const struct CMUnitTest tests[] = {__VA_ARGS__};  \
        return cmocka_run_group_tests(tests, NULL, NULL); \
    }
#define TEST(name) static void name(void **state __attribute__((unused)))

/* dx = u: the state is the integral of the actuator's effect. */
#define INTEGRATOR "'A':0,'B':1,'start':0,"

typedef struct {
    iadp_sim *sim;
    iadp_reading reading;
    bool delivered;
} bench;

static inline cJSON *parse(const char *options) {
    char text[2048];
    snprintf(text, sizeof text, "{%s}", options);
    for (char *quote = strchr(text, '\''); quote != NULL; quote = strchr(quote, '\'')) {
        *quote = '"';
    }
    cJSON *json = cJSON_Parse(text);
    assert_non_null(json);
    return json;
}

static inline void restart(bench *b, double period, uint64_t seed) {
    const iadp_start start = {.period = period, .seed = seed, .wants_terms = true};
    iadp_error error;
    assert_true(iadp_sim_start(b->sim, &start, &error));
    b->delivered = iadp_sim_read(b->sim, &b->reading);
}

/* Starts the model with seed 1. */
static inline bench open_bench(const char *model, const char *options, double period) {
    cJSON *json = parse(options);
    iadp_error error;
    bench b = {.sim = iadp_sim_create(model, json, &error)};
    cJSON_Delete(json);
    if (b.sim == NULL) {
        fail_msg("%s", error.message);
    }
    restart(&b, period, 1);
    return b;
}

static inline void close_bench(bench *b) {
    iadp_sim_destroy(b->sim);
}

static inline void advance(bench *b, int periods) {
    iadp_error error;
    for (int k = 0; k < periods; k++) {
        assert_true(iadp_sim_advance(b->sim, &error));
        b->delivered = iadp_sim_read(b->sim, &b->reading);
    }
}

/* Commands `u` on every input. */
static inline void hold(bench *b, double u, int periods) {
    const double all[IADP_MAX_INPUTS] = {u, u, u, u, u, u, u, u};
    iadp_sim_write(b->sim, all);
    advance(b, periods);
}

static inline const double *measured(const bench *b) {
    return b->reading.sample.x;
}

static inline const double *truth(const bench *b) {
    return b->reading.has_truth ? b->reading.truth : measured(b);
}

static inline void assert_all_near(const double *actual, const double *expected, size_t count,
                                   double tolerance) {
    for (size_t i = 0; i < count; i++) {
        assert_near(actual[i], expected[i], tolerance);
    }
}

#endif
