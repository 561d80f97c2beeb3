/* Builds cJSON trees without cJSON's parser, which is lenient, reads the locale and writes to a
 * global on every call. */
#include "json/scan.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    iadp_scan scan;
    char repeated[128]; /* the problem's text, where it names a key */
} parser;

static const char out_of_memory[] = "there is not enough memory to read it";

static cJSON *parse_value(parser *state);

/* The text comes from cJSON's allocator, so that a node can own it. */
static char *decode(iadp_scan *scan, const iadp_span *span) {
    if (span->unrepresentable) {
        scan->at = span->text;
        iadp_scan_fail(scan, "a string holds a NUL character (\\u0000) or half a surrogate pair");
        return NULL;
    }
    char *text = cJSON_malloc(span->length + 1);
    if (text != NULL) {
        iadp_span_decode(span, text, span->length + 1);
    }
    return text;
}

static int compare_keys(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

/* Sorts, because comparing every pair would let one large object stall the caller. */
static void check_keys(parser *state, const cJSON *object, size_t count) {
    const char **keys = malloc(count * sizeof *keys);
    if (keys == NULL) {
        state->scan.problem = out_of_memory;
        return;
    }
    const cJSON *member = object->child;
    for (size_t i = 0; i < count; i++, member = member->next) {
        keys[i] = member->string;
    }
    qsort(keys, count, sizeof *keys, compare_keys);
    for (size_t i = 1; i < count && state->scan.problem == NULL; i++) {
        if (strcmp(keys[i - 1], keys[i]) == 0) {
            char key[64];
            iadp_span_decode(&(iadp_span){.text = keys[i], .length = strcspn(keys[i], "\\")}, key,
                             sizeof key);
            snprintf(state->repeated, sizeof state->repeated,
                     "the key \"%s\" is repeated in the object that ends here", key);
            state->scan.problem = state->repeated;
        }
    }
    free(keys);
}

static cJSON *parse_object(parser *state) {
    cJSON *object = cJSON_CreateObject();
    size_t count = 0;
    iadp_span key;
    for (; object != NULL && iadp_scan_member(&state->scan, &key); count++) {
        char *name = decode(&state->scan, &key);
        cJSON *member = name ? parse_value(state) : NULL;
        if (member == NULL) {
            cJSON_free(name);
            cJSON_Delete(object);
            return NULL;
        }
        member->string = name;
        cJSON_AddItemToArray(object, member);
    }
    if (count > 1 && state->scan.problem == NULL) {
        check_keys(state, object, count);
    }
    return object;
}

static cJSON *parse_array(parser *state) {
    cJSON *array = cJSON_CreateArray();
    while (array != NULL && iadp_scan_element(&state->scan)) {
        cJSON_AddItemToArray(array, parse_value(state));
    }
    return array;
}

static cJSON *parse_scalar(iadp_scan *scan) {
    char next = iadp_scan_peek(scan);
    if (next == '"') {
        iadp_span span;
        char *text = iadp_scan_string(scan, &span) ? decode(scan, &span) : NULL;
        cJSON *string = text ? cJSON_CreateString(text) : NULL;
        cJSON_free(text);
        return string;
    }
    if (iadp_scan_at_number(scan)) {
        double number;
        return iadp_scan_number(scan, &number) ? cJSON_CreateNumber(number) : NULL;
    }
    iadp_scan_skip(scan);
    return next == 'n' ? cJSON_CreateNull() : cJSON_CreateBool(next == 't');
}

static cJSON *parse_value(parser *state) {
    cJSON *value = iadp_scan_enter(&state->scan, '{')   ? parse_object(state)
                   : iadp_scan_enter(&state->scan, '[') ? parse_array(state)
                                                        : parse_scalar(&state->scan);
    if (value == NULL && state->scan.problem == NULL) {
        state->scan.problem = out_of_memory;
    }
    return value;
}

cJSON *iadp_json_parse(const char *text, size_t length, iadp_error *error) {
    parser state = {.scan = iadp_scan_begin(text, length)};
    cJSON *value = parse_value(&state);
    if (!iadp_scan_finish(&state.scan, error)) {
        cJSON_Delete(value);
        return NULL;
    }
    return value;
}
