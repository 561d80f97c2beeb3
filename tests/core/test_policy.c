/* Frozen policies: against finite differences, and against their own C, compiled. */
#include "harness.h"
#include "policy.h"

#include <dlfcn.h>
#include <unistd.h>

#define STRICT \
    " -std=c99 -O1 -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wmissing-prototypes -Werror "

typedef void policy_function(const double *x, double *u);

typedef struct {
    void *library;
    policy_function *call;
} compiled;

/* Compiles for an ATmega328P and for this machine, and loads the latter. */
static compiled compile(const char *source) {
    char folder[] = "/tmp/iadp-policy-XXXXXX";
    char path[64], command[512];
    assert_non_null(mkdtemp(folder));
    snprintf(path, sizeof path, "%s/policy.so", folder);
    const char *compilers[] = {IADP_AVR_CC STRICT "-mmcu=atmega328p -c -xc -",
                               IADP_HOST_CC STRICT "-shared -fPIC -xc - -lm"};
    for (size_t i = 0; i < 2; i++) {
        snprintf(command, sizeof command, "%s -o %s", compilers[i], path);
        FILE *compiler = popen(command, "w");
        assert_non_null(compiler);
        fputs(source, compiler);
        assert_int_equal(pclose(compiler), 0);
    }
    compiled result = {.library = dlopen(path, RTLD_NOW)};
    assert_non_null(result.library);
    void *symbol = dlsym(result.library, "iadp_policy");
    assert_non_null(symbol);
    memcpy(&result.call, &symbol, sizeof symbol);
    unlink(path);
    rmdir(folder);
    return result;
}

static void assert_source_matches(subject *s) {
    size_t length = iadp_controller_policy_source(s->controller, NULL, 0);
    char *source = malloc(length + 1);
    assert_int_equal(iadp_controller_policy_source(s->controller, source, length / 2), length);
    assert_int_equal(strlen(source), length / 2 - 1);
    iadp_controller_policy_source(s->controller, source, length + 1);
    compiled policy = compile(source);
    iadp_controller_set_learning(s->controller, false);
    uint64_t seed = 1;
    for (int k = 0; k < 500; k++) {
        iadp_sample sample = {.t = 100 + k};
        for (size_t i = 0; i < s->config.plant.n; i++) {
            sample.x[i] = uniform(&seed) * k / 50;
        }
        double u[IADP_MAX_INPUTS];
        policy.call(sample.x, u);
        assert_near(u[0], step(s, &sample), 1e-9);
    }
    dlclose(policy.library);
    free(source);
    discard(s);
}

static void a_learned_policy_compiles_and_matches(void **state) {
    (void)state;
    iadp_sim *sim = simulator("pendulum", "{}");
    subject *s = build_for("iadp", "{" PAPER_SETTINGS "}", sim);
    close_loop(s, sim, 5);
    iadp_controller_set_setpoint(s->controller, (double[]){-0.3, 0.1});
    assert_source_matches(s);
    iadp_sim_destroy(sim);
}

static void plain_and_empty_policies_compile_and_match(void **state) {
    (void)state;
    iadp_plant plant = open_plant(2, 1);
    plant.u_safe[0] = 0.25;
    assert_source_matches(build("none", "{}", &plant));
    assert_source_matches(build("lqr", JSON({"gain" : [ 1e-5, -2 ], "beta" : 3}), &plant));
    assert_source_matches(build("iadp", JSON({"g_bar" : [ 0, 1 ], "weights" : 1e-200}), &plant));
}

/* A policy with every part in use. */
typedef struct {
    iadp_plant plant;
    iadp_monomials critic, features;
    double weights[31], g_bar[6], g_slopes[9 * 6], gain[6];
    iadp_policy policy;
} full_policy;

static void fill_policy(full_policy *f) {
    static const double setpoint[] = {3, -0.5, 0}, R[] = {2, 5}, reach[] = {INFINITY, 1.5, 2};
    static const double P[] = {2, 0.3, 0, 0.3, 1, -0.2, 0, -0.2, 1};
    f->plant = open_plant(3, 2);
    f->plant.wrap[0] = true;
    f->plant.u_min[1] = 0;
    f->plant.u_safe[1] = 0.1;
    iadp_basis critic = {0}, features = {0};
    for (unsigned degree = 1; degree <= 3; degree++) {
        iadp_basis_add_degree(&critic, 3, degree + 1);
        iadp_basis_add_degree(&features, 3, degree);
    }
    features.count = 9;
    iadp_monomials_init(&f->critic, &critic, 3);
    iadp_monomials_init(&f->features, &features, 3);
    uint64_t seed = 2;
    fill_uniform(&seed, 31, f->weights);
    fill_uniform(&seed, 6, f->g_bar);
    fill_uniform(&seed, 9 * 6, f->g_slopes);
    fill_uniform(&seed, 6, f->gain);
    f->policy = (iadp_policy){.plant = &f->plant,
                              .setpoint = setpoint,
                              .reach = reach,
                              .P = P,
                              .critic = &f->critic,
                              .weights = f->weights,
                              .g_bar = f->g_bar,
                              .R = R,
                              .features = &f->features,
                              .g_slopes = f->g_slopes,
                              .gain = f->gain,
                              .trim = {0, 0.5},
                              .above = {30, 1.5},
                              .below = {30, 0.5}};
}

static void every_part_of_a_policy_survives_export(void **state) {
    (void)state;
    static full_policy f;
    static char source[1 << 15];
    fill_policy(&f);
    assert_true(iadp_policy_source(&f.policy, source, sizeof source) < sizeof source);
    compiled policy = compile(source);
    uint64_t seed = 3;
    for (int k = 0; k <= 2000; k++) {
        double x[] = {4 * uniform(&seed), 3 * uniform(&seed), k < 2000 ? 3 * uniform(&seed) : NAN};
        double u[2], expected[2];
        policy.call(x, u);
        assert_int_equal(iadp_policy_command(&f.policy, x, expected), k < 2000);
        assert_near(u[0], expected[0], 1e-9);
        assert_near(u[1], k < 2000 ? expected[1] : 0.1, 1e-9);
        assert_true(fabs(u[0]) <= 2 && u[1] >= 0 && u[1] <= 2);
    }
    dlclose(policy.library);
}

static void the_gain_is_the_slope_at_the_setpoint(void **state) {
    (void)state;
    static full_policy f;
    fill_policy(&f);
    double gain[6];
    iadp_policy_gain(&f.policy, gain);
    for (size_t i = 0; i < 3; i++) {
        double x[3], u[2];
        memcpy(x, f.policy.setpoint, sizeof x);
        x[i] += 1e-7;
        iadp_policy_command(&f.policy, x, u);
        assert_near(gain[i], -u[0] / 1e-7, 1e-5);
        assert_near(gain[3 + i], -(u[1] - 0.5) / 1e-7, 1e-5);
    }
}

static void the_command_descends_the_value(void **state) {
    (void)state;
    iadp_plant plant = open_plant(2, 1);
    subject *s = build("iadp", "{" PAPER_SETTINGS ",\"weights\":[1,2,3,4,5,6]}", &plant);
    double u = 0, ahead = 0, behind = 0;
    iadp_controller_evaluate(s->controller, (double[]){1, 1 + 1e-6}, &u, &ahead);
    iadp_controller_evaluate(s->controller, (double[]){1, 1 - 1e-6}, &u, &behind);
    assert_near((ahead + behind) / 2, 21, 1e-9);
    assert_near(u, -2 * tanh(0.1 * (ahead - behind) / 2e-6 / 4), 1e-5);
    discard(s);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_learned_policy_compiles_and_matches),
        cmocka_unit_test(plain_and_empty_policies_compile_and_match),
        cmocka_unit_test(every_part_of_a_policy_survives_export),
        cmocka_unit_test(the_gain_is_the_slope_at_the_setpoint),
        cmocka_unit_test(the_command_descends_the_value),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
