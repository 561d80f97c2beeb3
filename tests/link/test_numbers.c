#include "check.h"
#include "dice.h"
#include "json/number.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>

static void assert_same_bits(double a, double b, const char *text) {
    if (a != b || !signbit(a) != !signbit(b)) {
        fail_msg("%s: %a is not %a", text, a, b);
    }
}

static int significant_digits(const char *text) {
    int first = -1;
    int last = -1;
    for (int place = 0; *text != '\0' && *text != 'e'; text++) {
        place += *text >= '0';
        first = *text > '0' && first < 0 ? place : first;
        last = *text > '0' ? place : last;
    }
    return last - first + 1;
}

/* Against the C library: the text reads back, and one digit fewer would not. */
static void assert_shortest(double value) {
    iadp_shown shown = iadp_show(value);
    assert_same_bits(strtod(shown.text, NULL), value, shown.text);
    int digits = significant_digits(shown.text);
    char shorter[64];
    snprintf(shorter, sizeof shorter, "%.*e", digits - 2, value);
    if (digits > 1 && strtod(shorter, NULL) == value) {
        fail_msg("%s is longer than %s", shown.text, shorter);
    }
}

static void familiar_numbers_look_familiar(void **state) {
    (void)state;
    static const struct {
        double value;
        const char *text;
    } cases[] = {{0, "0"},
                 {-0.0, "-0.0"},
                 {80, "80"},
                 {-20.66, "-20.66"},
                 {0.1 + 0.2, "0.30000000000000004"},
                 {0.0001, "0.0001"},
                 {0.00001, "1e-5"},
                 {0x1p53, "9007199254740992"},
                 {1e16, "1e16"},
                 {1e23, "1e23"},
                 {5e-324, "5e-324"},
                 {-DBL_MIN, "-2.2250738585072014e-308"},
                 {DBL_MAX, "1.7976931348623157e308"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        assert_string_equal(iadp_show(cases[i].value).text, cases[i].text);
    }
}

static void every_double_is_written_shortest(void **state) {
    (void)state;
    for (int exponent = -1074; exponent <= 1023; exponent++) {
        assert_shortest(ldexp(1, exponent));
        assert_shortest(nextafter(ldexp(1, exponent), 0));
        assert_shortest(nextafter(ldexp(1, exponent), INFINITY));
    }
    uint64_t dice = 1;
    for (int i = 0; i < 100000; i++) {
        assert_shortest(roll_double(&dice));
        assert_shortest((double)i * 0.001);
    }
}

static void assert_read_as_by_strtod(const char *text) {
    double value = NAN;
    assert_ptr_equal(iadp_read_number(text, text + strlen(text), &value), text + strlen(text));
    assert_same_bits(value, strtod(text, NULL), text);
}

static void reading_rounds_correctly(void **state) {
    (void)state;
    static const char *const hard[] = {
        "-0",
        "-0.0",
        "0e999999999999999999999",
        "1e999",
        "-1e-999",
        "9007199254740993",
        "4503599627370496.5",
        "4503599627370497.5",
        "4503599627370496.501",
        "9999999999999999999",
        "18446744073709551616",
        "1E+2",
        "1.000000000000000111022302462515654042363166809082031250000000000000000000001"};
    for (size_t i = 0; i < sizeof hard / sizeof *hard; i++) {
        assert_read_as_by_strtod(hard[i]);
    }
    uint64_t dice = 2;
    for (int i = 0; i < 200000; i++) {
        char text[64];
        snprintf(text, sizeof text, "%.*g", 1 + (int)(roll(&dice) % 21), roll_double(&dice));
        assert_read_as_by_strtod(text);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(familiar_numbers_look_familiar),
        cmocka_unit_test(every_double_is_written_shortest),
        cmocka_unit_test(reading_rounds_correctly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
