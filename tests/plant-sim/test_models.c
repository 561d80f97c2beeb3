/* Each model's physics, against closed forms and conservation laws. test_catalogue.py checks the
 * linearisations against published Riccati solutions. */
#include "bench.h"

typedef double (*invariant)(const double *x);

static void assert_conserved(const char *model, const char *options, invariant quantity) {
    bench b = open_bench(model, options, 0.0005);
    const double initial = quantity(measured(&b)), first = measured(&b)[0];
    double travel = 0;
    for (int k = 0; k < 6000; k++) {
        advance(&b, 1);
        assert_near(quantity(measured(&b)), initial, 1e-7 * fabs(initial));
        travel = fmax(travel, fabs(measured(&b)[0] - first));
    }
    assert_true(travel > 0.5);
    close_bench(&b);
}

static double rod_energy(const double *x) {
    return x[1] * x[1] / 6 + 5 * cos(x[0]);
}

static double cart_pole_energy(const double *x) {
    const double along = x[2] + 0.5 * cos(x[1]) * x[3], up = -0.5 * sin(x[1]) * x[3];
    return x[2] * x[2] / 2 + 0.1 * (along * along + up * up) / 2 + 0.1 / 12 * x[3] * x[3] / 2 +
           0.1 * 9.8 * 0.5 * cos(x[1]);
}

static double cart_pole_momentum(const double *x) {
    return x[2] + 0.1 * (x[2] + 0.5 * cos(x[1]) * x[3]);
}

/* Simpson's rule along the pendulum is exact for its kinetic energy. */
static double rotary_energy(const double *x) {
    double energy = 0.095 * 0.085 * 0.085 / 3 * x[2] * x[2] / 2 + 0.024 * 9.81 * 0.0645 * cos(x[1]);
    for (int k = 0; k < 3; k++) {
        const double s = 0.0645 * k, mass = 0.024 * (k == 1 ? 4 : 1) / 6;
        const double around = 0.085 * x[2] - s * cos(x[1]) * x[3];
        const double outward = s * sin(x[1]) * x[2], up = s * sin(x[1]) * x[3];
        energy += mass * (around * around + outward * outward + up * up) / 2;
    }
    return energy;
}

static double arm_energy(const double *x) {
    const double c = cos(x[1]);
    return ((3.473 + 0.484 * c) * x[2] * x[2] + 2 * (0.196 + 0.242 * c) * x[2] * x[3] +
            0.196 * x[3] * x[3]) /
           2;
}

TEST(frictionless_mechanisms_conserve_energy) {
    assert_conserved("inverted-pendulum", "", rod_energy);
    assert_conserved("cart-pole", "'start':[0,1,0.5,2]", cart_pole_energy);
    assert_conserved("cart-pole", "'start':[0,1,0.5,2]", cart_pole_momentum);
    assert_conserved("rotary-pendulum",
                     "'start':[0,1,5,2],'motor_constant':0,'arm_damping':0,'pendulum_damping':0",
                     rotary_energy);
    assert_conserved("two-link-arm", "'start':[1,-1,1,2],'friction':0", arm_energy);
}

TEST(the_arms_friction_balances_a_steady_torque) {
    bench b = open_bench("two-link-arm", "'start':[0,0,0,0],'p3':0", 0.005);
    iadp_sim_write(b.sim, (const double[]){5.3 + 8.45 * tanh(1), -2.2 - 2.35 * tanh(2)});
    advance(&b, 3000);
    assert_all_near(&measured(&b)[2], (const double[]){1, -2}, 2, 1e-9);
    close_bench(&b);
}

TEST(the_motor_follows_its_step_response) {
    bench b = open_bench("dc-motor", "", 0.002);
    hold(&b, 2, 50);
    const double rise = 1 - exp(-0.1 / 0.078);
    assert_near(measured(&b)[0], 1 + 47.6 * (0.1 - 0.078 * rise), 1e-7);
    assert_near(measured(&b)[1], 47.6 * rise, 1e-6);
    close_bench(&b);
}

TEST(the_benchmarks_optimal_policy_costs_its_known_value) {
    const double period = 1e-4;
    bench b = open_bench("nonlinear-benchmark", "", period);
    double cost = 0;
    for (int k = 0; k < 100000; k++) {
        const double *x = measured(&b);
        const double u = -(cos(2 * x[0]) + 2) * x[1];
        cost += period * (x[0] * x[0] + x[1] * x[1] + u * u);
        hold(&b, u, 1);
    }
    assert_near(cost, 1.5, 1e-3);
    close_bench(&b);
}

/* Equal powers leave no flow between the heaters, and two lags in series. */
TEST(the_heater_is_two_lags_in_series) {
    bench b = open_bench("heater", "'power_2':200", 1);
    hold(&b, 50, 100);
    const double rise = 1 - (140 * exp(-100.0 / 140) - 20 * exp(-100.0 / 20)) / 120;
    assert_near(truth(&b)[1], 21 + 200 * 50 * 20 / 5720.0 * rise, 1e-6);
    assert_near(remainder(measured(&b)[1], 0.3223), 0, 1e-12);
    close_bench(&b);
}

TEST(the_heaters_linearisation_has_its_steady_state) {
    bench b = open_bench("heater", "", 10);
    const double u[] = {60, 10};
    iadp_sim_write(b.sim, u);
    advance(&b, 500);
    const double *T = truth(&b);
    assert_near((T[0] + T[1] - 42) / 20, (200 * 60 + 100 * 10) / 5720.0, 1e-9);
    assert_near((T[0] - T[1]) * 0.07, (200 * 60 - 100 * 10) / 5720.0, 1e-9);
    const iadp_model *model = &iadp_sim_description(b.sim)->model;
    for (size_t i = 0; i < 2; i++) {
        const double *A = &model->A[2 * i], *B = &model->B[2 * i];
        assert_near(A[0] * (T[0] - 21) + A[1] * (T[1] - 21) + B[0] * u[0] + B[1] * u[1], 0, 1e-10);
    }
    assert_near(-1 / (model->A[0] + model->A[1]), 140 + 20, 1e-9);
    close_bench(&b);
}

TEST(stiff_and_badly_scaled_plants_are_sub_stepped) {
    bench b = open_bench("linear", "'A':[[-5000,0],[0,-1]],'B':[5000,0],'start':1", 0.01);
    hold(&b, 3, 100);
    assert_all_near(measured(&b), (const double[]){3, exp(-1)}, 2, 1e-10);
    close_bench(&b);

    b = open_bench("linear", "'A':[[0,1e9],[-1e-9,0]],'start':[1,0]", 1);
    advance(&b, 3);
    assert_near(measured(&b)[0], cos(3), 1e-4);
    close_bench(&b);

    b = open_bench("dc-motor", "'change':{'time':0,'time_constant':1e-5}", 0.002);
    hold(&b, 1, 5);
    assert_near(measured(&b)[1], 23.8, 1e-9);
    close_bench(&b);
}

/* The change in x over a short period, from near rest, must be what A and B predict. */
TEST(linearisations_predict_small_motions) {
    for (size_t index = 0; iadp_sim_model_name(index) != NULL; index++) {
        const char *name = iadp_sim_model_name(index);
        if (strcmp(name, "heater") == 0) {
            continue;
        }
        bench b = open_bench(name, "'start':1e-6,'gain':-0.5", 1e-8);
        const iadp_description *description = iadp_sim_description(b.sim);
        const size_t n = description->plant.n, m = description->plant.m;
        assert_true(description->model.has_linearisation);
        hold(&b, 3e-6, 1);
        for (size_t i = 0; i < n; i++) {
            double predicted = 0;
            for (size_t j = 0; j < n; j++) {
                predicted += description->model.A[i * n + j];
            }
            for (size_t j = 0; j < m; j++) {
                predicted += 3 * description->model.B[i * m + j];
            }
            assert_near((measured(&b)[i] - 1e-6) / 1e-14, predicted, 1e-4);
        }
        close_bench(&b);
    }
}

TEST(a_runaway_and_an_impossible_period_are_reported) {
    bench b = open_bench("linear", "'A':100,'B':1", 1);
    iadp_error error;
    advance(&b, 7);
    assert_false(iadp_sim_advance(b.sim, &error));
    assert_contains(error.message, "ran away at t = 8 s");

    const double periods[] = {0, -1, NAN, INFINITY, 21};
    for (size_t k = 0; k < 5; k++) {
        assert_false(iadp_sim_start(b.sim, &(iadp_start){.period = periods[k]}, &error));
        assert_string_equal(error.field, "period");
        assert_contains(error.message, "at most 20 s");
    }
    close_bench(&b);
}

RUN_TESTS(cmocka_unit_test(frictionless_mechanisms_conserve_energy),
          cmocka_unit_test(the_arms_friction_balances_a_steady_torque),
          cmocka_unit_test(the_motor_follows_its_step_response),
          cmocka_unit_test(the_benchmarks_optimal_policy_costs_its_known_value),
          cmocka_unit_test(the_heater_is_two_lags_in_series),
          cmocka_unit_test(the_heaters_linearisation_has_its_steady_state),
          cmocka_unit_test(stiff_and_badly_scaled_plants_are_sub_stepped),
          cmocka_unit_test(linearisations_predict_small_motions),
          cmocka_unit_test(a_runaway_and_an_impossible_period_are_reported))
