/* Sets up a controller from JSON text as the server does, and closes the loop on a simulator. */
#ifndef IADP_TESTS_CORE_HARNESS_H
#define IADP_TESTS_CORE_HARNESS_H

#include "check.h"
#include "iadp/controller.h"
#include "iadp/param_json.h"
#include "iadp/sim.h"

#include <stdio.h>
#include <stdlib.h>

/* Settings are written as JSON without the quoting: JSON({"k_c": 5}). */
#define JSON(...) #__VA_ARGS__

#define PAPER_SETTINGS "\"g_bar\":[[0],[0.1]],\"basis\":[[2,0],[1,1],[0,2],[0,3],[1,2],[2,1]]"

typedef struct {
    iadp_config config;
    iadp_controller *controller; /* NULL if the settings were refused */
    iadp_error error;
} subject;

static inline cJSON *parse(const char *text) {
    iadp_error error;
    cJSON *value = iadp_json_parse(text, strlen(text), &error);
    assert_non_null(value);
    return value;
}

/* A plant with no state limits, whose inputs lie within +-2. */
static inline iadp_plant open_plant(size_t n, size_t m) {
    iadp_plant plant = {.n = n, .m = m, .period = 0.01};
    for (size_t i = 0; i < n; i++) {
        plant.x_min[i] = -INFINITY;
        plant.x_max[i] = INFINITY;
    }
    for (size_t j = 0; j < m; j++) {
        plant.u_min[j] = -2;
        plant.u_max[j] = 2;
    }
    return plant;
}

static inline subject *attempt(const char *type, const char *settings, const iadp_plant *plant,
                               const iadp_model *model, iadp_knowledge knowledge) {
    subject *s = calloc(1, sizeof *s);
    iadp_config *config = &s->config;
    iadp_config_init(config, iadp_controller_type_named(type), plant, 1);
    if (knowledge.values != NULL && !iadp_config_inherit(config, knowledge, &s->error)) {
        return s;
    }
    cJSON *object = parse(settings);
    iadp_dims dims = iadp_config_dims(config);
    const iadp_param *const tables[] = {iadp_common_params, config->type->params, NULL};
    if (iadp_params_only_known(tables, NULL, object, &s->error) &&
        iadp_params_read(iadp_common_params, object, &dims, config, &s->error) &&
        iadp_params_read(config->type->params, object, &dims, config, &s->error) &&
        iadp_config_complete(config, model, &s->error)) {
        s->controller =
            iadp_controller_init(calloc(1, iadp_controller_size(config)), config, knowledge);
    }
    cJSON_Delete(object);
    return s;
}

static inline subject *accepted(subject *s) {
    if (s->controller == NULL) {
        fail_msg("%s", s->error.message);
    }
    return s;
}

static inline subject *build(const char *type, const char *settings, const iadp_plant *plant) {
    return accepted(attempt(type, settings, plant, NULL, (iadp_knowledge){0}));
}

static inline subject *build_for(const char *type, const char *settings, const iadp_sim *sim) {
    const iadp_description *d = iadp_sim_description(sim);
    return accepted(attempt(type, settings, &d->plant, &d->model, (iadp_knowledge){0}));
}

static inline void discard(subject *s) {
    free(s->controller);
    free(s);
}

static inline void assert_refused(subject *s, const char *field, const char *cause) {
    assert_null(s->controller);
    assert_string_equal(s->error.field, field);
    assert_contains(s->error.message, cause);
    discard(s);
}

/* One period. Returns the first input. */
static inline double step(subject *s, const iadp_sample *sample) {
    double u[IADP_MAX_INPUTS];
    iadp_controller_act(s->controller, sample, u);
    assert_true(iadp_controller_learn(s->controller, sample));
    return u[0];
}

static inline iadp_report report_of(const subject *s) {
    iadp_report report;
    iadp_controller_report(s->controller, &report);
    return report;
}

static inline iadp_sim *simulator(const char *model, const char *options) {
    iadp_error error;
    cJSON *object = parse(options);
    iadp_sim *sim = iadp_sim_create(model, object, &error);
    cJSON_Delete(object);
    if (sim == NULL) {
        fail_msg("%s", error.message);
    }
    return sim;
}

typedef struct {
    iadp_metrics metrics;
    double x[IADP_MAX_STATES]; /* the last true state */
    bool overflowed;
} outcome;

/* Takes `samples` more samples from a simulator that has been started. */
static inline void carry_on(subject *s, iadp_sim *sim, long samples, outcome *result) {
    const iadp_config *config = &s->config;
    for (long k = 0; k < samples && !result->overflowed; k++) {
        iadp_reading reading;
        if (iadp_sim_read(sim, &reading)) {
            const iadp_sample *sample = &reading.sample;
            memcpy(result->x, reading.has_truth ? reading.truth : sample->x, sizeof result->x);
            iadp_metrics_add(&result->metrics, &config->objective, &config->plant, sample->t,
                             result->x, sample->u);
            double u[IADP_MAX_INPUTS];
            iadp_controller_act(s->controller, sample, u);
            assert_true(u[0] >= config->plant.u_min[0] && u[0] <= config->plant.u_max[0]);
            iadp_sim_write(sim, u);
            result->overflowed = !iadp_controller_learn(s->controller, sample);
        }
        assert_true(iadp_sim_advance(sim, &s->error));
    }
}

static inline outcome close_loop(subject *s, iadp_sim *sim, double duration) {
    iadp_start start = {
        .period = s->config.plant.period, .seed = 1, .wants_terms = s->config.type->needs_terms};
    assert_true(iadp_sim_start(sim, &start, &s->error));
    outcome result = {0};
    carry_on(s, sim, lround(duration / start.period) + 1, &result);
    return result;
}

/* Builds both, runs them, and throws them away. */
static inline outcome run(const char *model, const char *options, const char *type,
                          const char *settings, double duration) {
    iadp_sim *sim = simulator(model, options);
    subject *s = build_for(type, settings, sim);
    outcome result = close_loop(s, sim, duration);
    discard(s);
    iadp_sim_destroy(sim);
    return result;
}

/* The next of a seeded sequence of numbers between -1 and 1. */
static inline double uniform(uint64_t *state) {
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (double)(*state >> 11) * 0x1p-52 - 1;
}

static inline void fill_uniform(uint64_t *state, size_t count, double *values) {
    for (size_t i = 0; i < count; i++) {
        values[i] = uniform(state);
    }
}

#endif
