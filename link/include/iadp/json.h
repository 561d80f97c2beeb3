/* Strict JSON on top of cJSON, and doubles that survive the trip bit for bit. */
#ifndef IADP_JSON_H
#define IADP_JSON_H

#include "iadp/error.h"

#include <cjson/cJSON.h>
#include <stddef.h>

enum {
    IADP_JSON_MAX_DEPTH = 32,
    IADP_NUMBER_CAPACITY = 32
};

/* Parses one JSON value, after a byte-order mark if there is one. Unlike cJSON alone it refuses
 * trailing text, invalid UTF-8, NUL characters, repeated keys and deep nesting, and says where.
 * A number too large for a double reads as infinite: check with iadp_json_is_finite. */
cJSON *iadp_json_parse(const char *text, size_t length, iadp_error *error);

/* Prints compactly, with every number exact and those that are not finite as null. Use this
 * instead of cJSON's printers, which change about one double in ten. The caller frees it. */
char *iadp_json_print(const cJSON *value);

/* Writes short text that reads back as exactly the finite `value`, and returns its length. */
size_t iadp_format_number(double value, char text[IADP_NUMBER_CAPACITY]);

/* Case-sensitive lookup; NULL if `object` is not an object or lacks the member. */
cJSON *iadp_json_member(const cJSON *object, const char *name);
bool iadp_json_is_finite(const cJSON *value);

/* Fails on a member of `object` that is not among `known` (which ends with NULL), naming it and
 * those that would do. */
bool iadp_json_only_members(const cJSON *object, const char *const *known, iadp_error *error);

cJSON *iadp_json_vector(const double *values, size_t count);
cJSON *iadp_json_matrix(const double *values, size_t rows, size_t cols);

#endif
