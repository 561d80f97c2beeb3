#include "basis.h"
#include "harness.h"

static void assert_named(const iadp_basis *basis, size_t term, const char *expected) {
    char name[32];
    iadp_basis_term_name(basis, term, name, sizeof name);
    assert_string_equal(name, expected);
}

static void degrees_have_their_binomial_counts_and_names(void **state) {
    (void)state;
    iadp_basis basis;
    iadp_basis_quadratic(&basis, 2);
    assert_true(iadp_basis_add_degree(&basis, 2, 3));
    const char *names[] = {"x1^2", "x1*x2", "x2^2", "x1^3", "x1^2*x2", "x1*x2^2", "x2^3"};
    assert_int_equal(basis.count, 7);
    for (size_t k = 0; k < 7; k++) {
        assert_named(&basis, k, names[k]);
    }
    iadp_basis_quadratic(&basis, 16);
    assert_false(iadp_basis_add_degree(&basis, 16, 3));
    assert_int_equal(basis.count, 136);
    assert_named(&basis, 134, "x15*x16");
}

static double by_powers(const iadp_basis *basis, size_t term, const double *x) {
    double value = 1;
    for (size_t i = 0; i < 4; i++) {
        value *= pow(x[i], basis->exponents[term][i]);
    }
    return value;
}

static double central_difference(const iadp_basis *basis, size_t term, double *x, size_t i) {
    const double h = 1e-6;
    double kept = x[i];
    x[i] = kept + h;
    double ahead = by_powers(basis, term, x);
    x[i] = kept - h;
    double behind = by_powers(basis, term, x);
    x[i] = kept;
    return (ahead - behind) / (2 * h);
}

static void values_and_derivatives_match_powers_and_differences(void **state) {
    (void)state;
    iadp_basis basis = {0};
    for (unsigned degree = 1; degree <= 5; degree++) {
        assert_true(iadp_basis_add_degree(&basis, 4, degree));
    }
    assert_int_equal(basis.count, 125);
    iadp_monomials terms;
    iadp_monomials_init(&terms, &basis, 4);
    uint64_t seed = 1;
    double weights[125], values[125], rates[125], gradient[4], expected[4] = {0};
    double x[] = {0.7, -1.2, 0, 0.4};
    const double dx[] = {0.3, 0.9, -2, 1};
    fill_uniform(&seed, 125, weights);
    iadp_monomials_values(&terms, x, values);
    iadp_monomials_rates(&terms, x, dx, rates);
    iadp_monomials_gradient(&terms, weights, x, gradient);
    for (size_t k = 0; k < 125; k++) {
        double rate = 0;
        for (size_t i = 0; i < 4; i++) {
            double slope = central_difference(&basis, k, x, i);
            rate += slope * dx[i];
            expected[i] += weights[k] * slope;
        }
        assert_near(values[k], by_powers(&basis, k, x), 1e-14);
        assert_near(rates[k], rate, 1e-8);
    }
    for (size_t i = 0; i < 4; i++) {
        assert_near(gradient[i], expected[i], 1e-7);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(degrees_have_their_binomial_counts_and_names),
        cmocka_unit_test(values_and_derivatives_match_powers_and_differences),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
