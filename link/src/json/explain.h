/* The pieces of an error message about JSON that a user wrote. */
#ifndef IADP_LINK_EXPLAIN_H
#define IADP_LINK_EXPLAIN_H

#include "iadp/json.h"

typedef struct {
    char text[96];
} iadp_phrase;

/* What was found, to follow "is": "missing", "a list of 3 entries", "the text \"5\"". */
iadp_phrase iadp_found(const cJSON *value);

/* Fails with "FIELD is FOUND; give WANTED". */
bool iadp_fail_wanted(iadp_error *error, const char *field, const cJSON *found, const char *wanted);

/* Collects the names that would do in place of `given`, and the likeliest of them. */
typedef struct {
    const char *given;
    const char *nearest;
    size_t distance;
    bool matched;
    char list[320];
} iadp_names;

void iadp_names_offer(iadp_names *names, const char *name);
void iadp_names_offer_all(iadp_names *names, const char *const *list);

/* Fails unless `given` was among those offered. */
bool iadp_names_check_field(const iadp_names *names, iadp_error *error);

#endif
