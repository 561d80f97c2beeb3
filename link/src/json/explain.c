#include "json/explain.h"

#include "json/number.h"

#include <stdio.h>
#include <string.h>

iadp_phrase iadp_found(const cJSON *value) {
    iadp_phrase phrase;
    const size_t size = sizeof phrase.text;
    if (iadp_json_is_finite(value)) {
        iadp_format_number(value->valuedouble, phrase.text);
    } else if (cJSON_IsString(value) && strlen(value->valuestring) <= 64) {
        snprintf(phrase.text, size, "the text \"%s\"", value->valuestring);
    } else if (cJSON_IsString(value)) {
        snprintf(phrase.text, size, "a text of %zu bytes", strlen(value->valuestring));
    } else if (cJSON_IsArray(value)) {
        int count = cJSON_GetArraySize(value);
        snprintf(phrase.text, size, "a list of %d %s", count, count == 1 ? "entry" : "entries");
    } else {
        snprintf(phrase.text, size, "%s",
                 value == NULL           ? "missing"
                 : cJSON_IsNumber(value) ? "not finite"
                 : cJSON_IsObject(value) ? "an object"
                 : cJSON_IsTrue(value)   ? "true"
                 : cJSON_IsFalse(value)  ? "false"
                                         : "null");
    }
    return phrase;
}

bool iadp_fail_wanted(iadp_error *error, const char *field, const cJSON *found,
                      const char *wanted) {
    return iadp_fail_field(error, field, "is %s; give %s", iadp_found(found).text, wanted);
}

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

/* Levenshtein's, blind to the case of letters, over the first 31 bytes. */
static size_t edit_distance(const char *a, const char *b) {
    size_t row[32];
    size_t length = strnlen(b, 31);
    for (size_t j = 0; j < 32; j++) {
        row[j] = j;
    }
    for (size_t i = 0; i < 31 && a[i] != '\0'; i++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= length; j++) {
            size_t replaced = diagonal + ((a[i] | 0x20) != (b[j - 1] | 0x20));
            diagonal = row[j];
            row[j] = least(replaced, least(row[j], row[j - 1]) + 1);
        }
    }
    return row[length];
}

void iadp_names_offer(iadp_names *names, const char *name) {
    names->matched |= strcmp(names->given, name) == 0;
    if (names->matched) {
        return;
    }
    size_t used = strlen(names->list);
    snprintf(names->list + used, sizeof names->list - used, "%s%s", used ? ", " : "", name);
    size_t distance = edit_distance(names->given, name);
    if (distance <= least(2, strlen(name) / 3) && (!names->nearest || distance < names->distance)) {
        names->nearest = name;
        names->distance = distance;
    }
}

void iadp_names_offer_all(iadp_names *names, const char *const *list) {
    for (; list != NULL && *list != NULL; list++) {
        iadp_names_offer(names, *list);
    }
}

bool iadp_names_check_field(const iadp_names *names, iadp_error *error) {
    if (names->matched) {
        return true;
    }
    const char *field = names->given[0] ? names->given : "\"\"";
    if (names->nearest != NULL) {
        return iadp_fail_field(error, field, "is an unknown field; did you mean %s? Known: %s",
                               names->nearest, names->list);
    }
    return iadp_fail_field(error, field, "is an unknown field; remove it%s%s",
                           names->list[0] ? ", or use one of: " : "", names->list);
}
