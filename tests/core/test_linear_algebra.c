#include "harness.h"
#include "matrix.h"
#include "paper/spectrum.h"
#include "riccati.h"

static iadp_riccati solver;
static const double ONES[] = {1, 1, 1};

static void elimination_pivots_and_gives_the_determinant(void **state) {
    (void)state;
    double A[] = {0, 2, 3, 1};
    double b[] = {4, 5};
    assert_near(iadp_matrix_solve(2, 2, 1, A, b), log(6), 1e-15);
    assert_near(b[0], 1, 1e-15);
    assert_near(b[1], 2, 1e-15);
    assert_false(isfinite(iadp_matrix_solve(2, 2, 1, (double[]){1, 2, 2, 4}, b)));
}

static void cholesky_solves_only_definite_systems(void **state) {
    (void)state;
    double A[] = {4, 2, 2, 10};
    double b[] = {0, -18};
    assert_true(iadp_cholesky(2, A));
    iadp_cholesky_solve(2, A, b);
    assert_near(b[0], 1, 1e-15);
    assert_near(b[1], -2, 1e-15);
    assert_false(iadp_cholesky(2, (double[]){1, 2, 2, 1}));
}

static void definiteness_and_rank_do_not_depend_on_units(void **state) {
    (void)state;
    assert_true(iadp_matrix_is_semidefinite(2, (double[]){1e12, 1, 1, 1e-12}));
    assert_true(iadp_matrix_is_semidefinite(2, (double[]){0, 0, 0, 1}));
    assert_false(iadp_matrix_is_semidefinite(2, (double[]){1e12, 0, 0, -1e-12}));
    assert_false(iadp_matrix_is_semidefinite(2, (double[]){0, 1e-9, 1e-9, 1}));
    assert_true(iadp_matrix_has_full_column_rank(2, 2, (double[]){1e9, 1e9, 0, 1e-9}));
    assert_false(iadp_matrix_has_full_column_rank(3, 2, (double[]){0.1, 0.3, 0.2, 0.6, 0, 0}));
}

static void riccati_matches_closed_forms(void **state) {
    (void)state;
    /* 2aP - P^2 b^2 / r + q = 0, also where Q does not see the unstable mode. */
    for (int q = 0; q <= 5; q += 5) {
        assert_true(iadp_riccati_solve(&solver, 1, 1, (double[]){3}, (double[]){2}, (double[]){q},
                                       (double[]){4}));
        assert_near(solver.P[0], 3 + sqrt(9 + q), 1e-12);
    }
    assert_true(iadp_riccati_solve(&solver, 2, 1, (double[]){0, 1, 0, 0}, (double[]){0, 1},
                                   (double[]){1, 0, 0, 1}, ONES));
    assert_near(solver.K[0], 1, 1e-12);
    assert_near(solver.K[1], sqrt(3), 1e-12);
}

/* Vamvoudakis and Lewis (2010), with the states in units that lie twelve decades apart. */
static void riccati_matches_the_published_f16_in_any_units(void **state) {
    (void)state;
    const double A[] = {-1.01887, 0.90506, -0.00215, 0.82225, -1.07741, -0.17555, 0, 0, -1};
    const double P[] = {1.4245, 1.1682, -0.1352, 1.1682, 1.4349, -0.1501, -0.1352, -0.1501, 0.4329};
    const double unit[] = {1e6, 1, 1e-6};
    double scaled[9], Q[9] = {0};
    for (size_t i = 0; i < 9; i++) {
        scaled[i] = A[i] * unit[i / 3] / unit[i % 3];
        Q[i] = i % 4 == 0 ? pow(unit[i % 3], -2) : 0;
    }
    assert_true(iadp_riccati_solve(&solver, 3, 1, scaled, (double[]){0, 0, unit[2]}, Q, ONES));
    for (size_t i = 0; i < 9; i++) {
        assert_near(solver.P[i] * unit[i / 3] * unit[i % 3], P[i], 1e-4);
    }
}

/* With Q positive definite, only the stabilising solution is positive definite too. */
static void riccati_solves_random_plants_of_every_size(void **state) {
    (void)state;
    uint64_t seed = 7;
    for (size_t trial = 0; trial < 64; trial++) {
        size_t n = 1 + trial % 16;
        size_t m = 2 + trial % 2;
        double A[256], B[48], Q[256];
        fill_uniform(&seed, n * n, A);
        fill_uniform(&seed, n * m, B);
        iadp_matrix_identity(n, Q);
        assert_true(iadp_riccati_solve(&solver, n, m, A, B, Q, ONES));
        for (size_t i = 0; i < n; i++) {
            for (size_t j = 0; j < n; j++) {
                double residual = Q[i * n + j];
                for (size_t k = 0; k < n; k++) {
                    residual +=
                        A[k * n + i] * solver.P[k * n + j] + solver.P[i * n + k] * A[k * n + j];
                }
                for (size_t k = 0; k < m; k++) {
                    residual -= solver.K[k * n + i] * solver.K[k * n + j];
                }
                assert_near(residual, 0, 1e-8 * sqrt(solver.P[i * n + i] * solver.P[j * n + j]));
            }
        }
        assert_true(iadp_cholesky(n, solver.P));
    }
}

static void riccati_refuses_what_cannot_be_stabilised(void **state) {
    (void)state;
    const double Q[] = {1, 0, 0, 1};
    const double B[] = {0, 1};
    assert_false(iadp_riccati_solve(&solver, 2, 1, (double[]){1, 0, 0, -1}, B, Q, ONES));
    assert_false(iadp_riccati_solve(&solver, 2, 1, Q, (double[]){0.3, 0.7}, Q, ONES));
    assert_false(
        iadp_riccati_solve(&solver, 2, 1, (double[]){0, 1, -1, 0}, B, (double[4]){0}, ONES));
    assert_false(iadp_riccati_solve(&solver, 2, 1, (double[]){NAN, 1, 0, 0}, B, Q, ONES));
}

/* U diag(sigma) V', for two Householder reflections, and its spectrum found one pair at a time. */
static iadp_singular_values spectrum_of(size_t entries, const double sigma[4]) {
    double buffer[6 * 4] = {0};
    for (size_t l = 0; l < entries; l++) {
        for (size_t k = 0; k < 4; k++) {
            for (size_t s = 0; s < 4 && s < entries; s++) {
                buffer[l * 4 + k] +=
                    ((l == s) - 2.0 / (double)entries) * sigma[s] * ((k == s) - 0.5);
            }
        }
    }
    double rows[6 * 4];
    iadp_spectrum spectrum = {.rows = rows};
    iadp_singular_values found;
    iadp_spectrum_begin(&spectrum, buffer, entries, 4, 4);
    for (int calls = 0; !iadp_spectrum_advance(&spectrum, 1, &found); calls++) {
        assert_true(calls < 200);
    }
    return found;
}

static void spectrum_recovers_planted_singular_values(void **state) {
    (void)state;
    iadp_singular_values found = spectrum_of(6, (double[]){3, 1e-11, 1, 1e-4});
    assert_int_equal(found.rank, 4);
    assert_near(found.smallest, 1e-11, 1e-15);
    assert_near(spectrum_of(6, (double[]){3e-200, 2e-200, 1e-200, 4e-200}).smallest, 1e-200,
                1e-213);
    assert_int_equal(spectrum_of(6, (double[]){3, 0, 1, 0}).rank, 2);
    assert_int_equal(spectrum_of(6, (double[4]){0}).rank, 0);

    found = spectrum_of(3, (double[]){3, 2, 1, 0});
    assert_int_equal(found.rank, 3);
    assert_near(found.weakest, 1, 1e-14);
    assert_near(found.smallest, 0, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(elimination_pivots_and_gives_the_determinant),
        cmocka_unit_test(cholesky_solves_only_definite_systems),
        cmocka_unit_test(definiteness_and_rank_do_not_depend_on_units),
        cmocka_unit_test(riccati_matches_closed_forms),
        cmocka_unit_test(riccati_matches_the_published_f16_in_any_units),
        cmocka_unit_test(riccati_solves_random_plants_of_every_size),
        cmocka_unit_test(riccati_refuses_what_cannot_be_stabilised),
        cmocka_unit_test(spectrum_recovers_planted_singular_values),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
