/* JSON for tests, written with ' for " so that it stays readable in C. */
#ifndef IADP_TESTS_TEXTS_H
#define IADP_TESTS_TEXTS_H

#include "check.h"
#include "iadp/json.h"

#include <stdio.h>
#include <stdlib.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* An input, and a part of the error that it must give. */
typedef struct {
    const char *text, *error;
} refusal;

/* The result lasts until the next call. */
static inline const char *quoted(const char *text) {
    static char copy[4096];
    snprintf(copy, sizeof copy, "%s", text);
    for (char *at = strchr(copy, '\''); at != NULL; at = strchr(at, '\'')) {
        *at = '"';
    }
    return copy;
}

static inline cJSON *json(const char *text) {
    iadp_error error;
    cJSON *value = iadp_json_parse(quoted(text), strlen(text), &error);
    if (value == NULL) {
        fail_msg("%s: %s", text, error.message);
    }
    return value;
}

/* Takes the value. */
static inline void assert_prints(cJSON *value, const char *expected) {
    char *text = iadp_json_print(value);
    assert_string_equal(text, quoted(expected));
    free(text);
    cJSON_Delete(value);
}

#endif
