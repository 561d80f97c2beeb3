#include "json/scan.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    char *text; /* NULL once memory has run out */
    size_t length, capacity;
} output;

static void put_bytes(output *out, const char *bytes, size_t count) {
    if (out->text != NULL && out->length + count > out->capacity) {
        out->capacity = 2 * (out->length + count);
        char *larger = realloc(out->text, out->capacity);
        if (larger == NULL) {
            free(out->text);
        }
        out->text = larger;
    }
    if (out->text != NULL) {
        memcpy(out->text + out->length, bytes, count);
        out->length += count;
    }
}

static void put(output *out, const char *text) {
    put_bytes(out, text, strlen(text));
}

/* Bytes that are not UTF-8 become U+FFFD, so that the result is JSON whatever a string holds. */
static void put_string(output *out, const char *text) {
    const char *end = text + strlen(text);
    put(out, "\"");
    while (text < end) {
        size_t length = iadp_utf8_length(text, end);
        char escape[8] = {'\\', *text};
        if (length == 0) {
            put(out, "\\ufffd");
        } else if (*text == '"' || *text == '\\') {
            put(out, escape);
        } else if (*text == '\n') {
            put(out, "\\n");
        } else if ((unsigned char)*text < 0x20) {
            snprintf(escape, sizeof escape, "\\u%04x", (unsigned char)*text);
            put(out, escape);
        } else {
            put_bytes(out, text, length);
        }
        text += length ? length : 1;
    }
    put(out, "\"");
}

static void put_value(output *out, const cJSON *value) {
    bool object = cJSON_IsObject(value);
    if (iadp_json_is_finite(value)) {
        char text[IADP_NUMBER_CAPACITY];
        put_bytes(out, text, iadp_format_number(value->valuedouble, text));
    } else if (object || cJSON_IsArray(value)) {
        put(out, object ? "{" : "[");
        for (const cJSON *item = value->child; item != NULL; item = item->next) {
            if (object) {
                put_string(out, item->string ? item->string : "");
                put(out, ":");
            }
            put_value(out, item);
            put(out, item->next ? "," : "");
        }
        put(out, object ? "}" : "]");
    } else if (cJSON_IsString(value) && value->valuestring != NULL) {
        put_string(out, value->valuestring);
    } else if (cJSON_IsRaw(value) && value->valuestring != NULL) {
        put(out, value->valuestring);
    } else {
        put(out, cJSON_IsTrue(value) ? "true" : cJSON_IsFalse(value) ? "false" : "null");
    }
}

char *iadp_json_print(const cJSON *value) {
    output out = {.text = malloc(256), .capacity = 256};
    put_value(&out, value);
    put_bytes(&out, "", 1);
    return out.text;
}
