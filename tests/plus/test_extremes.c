/* Whatever the settings and samples, commands stay within the limits and knowledge stays readable.
 */
#include "check.h"
#include "random_plant.h"

#include <stdlib.h>

enum {
    TRIALS = 80
};

static double pick(uint64_t *seed, const double *values, size_t count) {
    return values[(size_t)(random_uniform(seed) * (double)count)];
}

#define PICK(seed, ...) \
    pick((seed), (const double[]){__VA_ARGS__}, sizeof((double[]){__VA_ARGS__}) / sizeof(double))

static void draw_config(iadp_config *config, uint64_t *seed) {
    iadp_plant plant = {.n = (size_t)PICK(seed, 1, 2, 3, 4, 7),
                        .m = (size_t)PICK(seed, 1, 1, 2, 8),
                        .period = PICK(seed, 1e-6, 1e-3, 0.02, 100)};
    for (size_t i = 0; i < plant.n; i++) {
        plant.x_min[i] = PICK(seed, -INFINITY, -1, 0);
        plant.x_max[i] = PICK(seed, INFINITY, 1, 1e6);
        plant.wrap[i] = random_uniform(seed) < 0.2;
    }
    for (size_t j = 0; j < plant.m; j++) {
        plant.u_min[j] = PICK(seed, -1e6, -1, 0, 0.5);
        plant.u_max[j] = PICK(seed, 1, 1e9);
        plant.u_safe[j] = fmax(plant.u_min[j], 0);
    }
    iadp_config_init(config, iadp_controller_type_named("iadp-plus"), &plant, *seed);
    for (size_t i = 0; i < plant.n; i++) {
        config->objective.Q[i * plant.n + i] = PICK(seed, 0, 1e-12, 1, 1, 1e12);
    }
    for (size_t j = 0; j < plant.m; j++) {
        config->objective.R[j] = PICK(seed, 1e-12, 1, 1, 1e12);
        config->objective.beta[j] = PICK(seed, 1e-6, 1, 1e12);
    }
    config->plus.bandwidth = PICK(seed, NAN, NAN, NAN, 1e-300, 1, 1e300);
}

/* A rough plant, whose samples now and then stick, jump or come late. */
static void disturb(const iadp_plant *plant, iadp_sample *sample, double gain, uint64_t *seed) {
    sample->t += plant->period * PICK(seed, 1, 1, 1, 1, 1, 1, 1, 1, 0.3, 4);
    sample->t += random_uniform(seed) < 0.003 ? 1000 * plant->period : 0;
    for (size_t i = 0; i < plant->n; i++) {
        double jump = random_uniform(seed) < 0.001 ? 1e9 : 0;
        sample->x[i] = 0.9 * sample->x[i] + gain * (sample->u[i < plant->m ? i : 0] + jump);
    }
}

static void run_roughly(iadp_controller *controller, const iadp_plant *plant, uint64_t *seed) {
    iadp_sample sample = {.x = {0.1}};
    double gain = PICK(seed, 0, 1e-9, 0.01, 0.01, -1e3);
    for (int k = 0; k < 1000; k++) {
        double u[IADP_MAX_INPUTS];
        iadp_controller_act(controller, &sample, u);
        assert_true(iadp_controller_learn(controller, &sample));
        for (size_t j = 0; j < plant->m; j++) {
            assert_true(u[j] >= plant->u_min[j] && u[j] <= plant->u_max[j]);
            sample.u[j] = u[j];
        }
        disturb(plant, &sample, gain, seed);
        if (random_uniform(seed) < 0.003) {
            iadp_controller_restart(controller);
            iadp_controller_set_setpoint(controller,
                                         (double[IADP_MAX_STATES]){random_uniform(seed)});
        }
    }
    iadp_report report;
    iadp_controller_report(controller, &report);
    assert_true(isfinite(report.residual) && isfinite(report.sigma_min));
    assert_true(report.richness >= 0 && report.richness <= 1);
}

static void rough_runs_end_safely_and_can_be_inherited(void **state) {
    (void)state;
    static double values[4096];
    iadp_config *config = calloc(1, sizeof *config);
    for (uint64_t trial = 1; trial <= TRIALS; trial++) {
        uint64_t seed = trial;
        iadp_knowledge knowledge = {values, 0};
        iadp_error error;
        draw_config(config, &seed);
        assert_true(iadp_config_complete(config, NULL, &error));
        for (int generation = 0; generation < 2; generation++) {
            void *memory = calloc(1, iadp_controller_size(config));
            iadp_controller *controller = iadp_controller_init(memory, config, knowledge);
            run_roughly(controller, &config->plant, &seed);
            knowledge.count = iadp_controller_knowledge_count(controller);
            iadp_controller_save(controller, values);
            free(memory);
            assert_true(iadp_config_inherit(config, knowledge, &error));
            config->plant.period *= 2;
        }
    }
    free(config);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rough_runs_end_safely_and_can_be_inherited),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
