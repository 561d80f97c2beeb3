#include "texts.h"

static void what_is_not_strict_json_is_refused_with_its_place(void **state) {
    (void)state;
    static const refusal cases[] = {
        {"", "ends too soon"},
        {"{'a':1", "ends too soon"},
        {"{'a':1} x", "column 9: trailing text"},
        {"{'a':1,}", "name in double quotes"},
        {"[1,]", "expected a value"},
        {"[1 2]", "comma"},
        {"{'a' 1}", "colon"},
        {"{'é':\n  NaN}", "line 2, column 3: NaN"},
        {"[-Infinity]", "finite"},
        {"[01]", "number is malformed"},
        {"[1.]", "number is malformed"},
        {"[1e]", "number is malformed"},
        {"[+1]", "expected a value"},
        {"[True]", "expected a value"},
        {"{'a':1,'b':2,'\\u0061':3}", "the key \"a\" is repeated"},
        {"['a\\u0000b']", "NUL"},
        {"['\\ud800x']", "surrogate"},
        {"['\\x']", "escape"},
        {"['a\tb']", "control character"},
        {"['\xC0\xAF']", "UTF-8"},
        {"['\xED\xA0\x80']", "UTF-8"},
        {"['20 \xB0']", "UTF-8"},
        {"[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[1", "nesting"},
    };
    iadp_error error;
    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_null(iadp_json_parse(quoted(cases[i].text), strlen(cases[i].text), &error));
        assert_contains(error.message, cases[i].error);
    }
    assert_null(iadp_json_parse("1\0 2", 4, &error));
    assert_null(iadp_json_parse(NULL, 0, &error));
}

static void values_survive_parsing_and_printing(void **state) {
    (void)state;
    assert_prints(json("\xEF\xBB\xBF { 'a' : [ 0.30000000000000004, -0.0, {}, [] ],\r\n'A':null}"),
                  "{'a':[0.30000000000000004,-0.0,{},[]],'A':null}");
    assert_prints(json("['\\u00e9\\ud83d\\ude00\\/\\t\\n\\\\',true,false]"),
                  "['é😀/\\u0009\\n\\\\',true,false]");
}

static void printing_always_gives_json(void **state) {
    (void)state;
    assert_prints(json("[1e999]"), "[null]");
    assert_prints(cJSON_CreateString("20 \xB0"), "'20 \\ufffd'");
    assert_prints(iadp_json_matrix((const double[]){1, NAN, 3, INFINITY}, 2, 2),
                  "[[1,null],[3,null]]");
}

static void lookups_mind_case_and_type(void **state) {
    (void)state;
    cJSON *object = json("{'q':1,'huge':1e999,'text':'5'}");
    assert_null(iadp_json_member(object, "Q"));
    assert_true(iadp_json_is_finite(iadp_json_member(object, "q")));
    assert_false(iadp_json_is_finite(iadp_json_member(object, "huge")));
    assert_false(iadp_json_is_finite(iadp_json_member(object, "text")));
    iadp_error error;
    assert_true(
        iadp_json_only_members(object, (const char *[]){"text", "huge", "q", NULL}, &error));
    assert_false(iadp_json_only_members(object, (const char *[]){"text", "Q", NULL}, &error));
    assert_string_equal(error.message, "q is an unknown field; did you mean Q? Known: text, Q");
    cJSON_Delete(object);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_is_not_strict_json_is_refused_with_its_place),
        cmocka_unit_test(values_survive_parsing_and_printing),
        cmocka_unit_test(printing_always_gives_json),
        cmocka_unit_test(lookups_mind_case_and_type),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
