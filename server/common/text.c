#include "common/text.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Makes room for `count` more bytes and a NUL, and returns where they go. */
static char *make_room(text_buffer *text, size_t count) {
    size_t needed = text->length + count + 1;
    if (!text->failed && needed > text->capacity) {
        size_t capacity = needed + needed / 2 + 256;
        char *data = realloc(text->data, capacity);
        if (data == NULL) {
            text->failed = true;
        } else {
            text->data = data;
            text->capacity = capacity;
        }
    }
    return text->failed ? NULL : text->data + text->length;
}

void text_append(text_buffer *text, const char *bytes, size_t count) {
    char *end = make_room(text, count);
    if (end != NULL) {
        memcpy(end, bytes, count);
        end[count] = '\0';
        text->length += count;
    }
}

void text_add(text_buffer *text, const char *string) {
    text_append(text, string, strlen(string));
}

void text_format(text_buffer *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    size_t count = (size_t)vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    char *end = make_room(text, count);
    if (end != NULL) {
        va_start(arguments, format);
        vsnprintf(end, count + 1, format, arguments);
        va_end(arguments);
        text->length += count;
    }
}

void text_add_number(text_buffer *text, double value, const char *otherwise) {
    if (isfinite(value)) {
        char digits[IADP_NUMBER_CAPACITY];
        text_append(text, digits, iadp_format_number(value, digits));
    } else {
        text_add(text, otherwise);
    }
}

void text_add_array(text_buffer *text, const double *values, size_t count, size_t stride) {
    text_add(text, "[");
    for (size_t i = 0; i < count; i++) {
        text_append(text, ",", i > 0);
        text_add_number(text, values[i * stride], "null");
    }
    text_add(text, "]");
}

void text_add_json(text_buffer *text, const cJSON *json) {
    char *printed = iadp_json_print(json);
    text->failed = text->failed || printed == NULL;
    text_add(text, printed != NULL ? printed : "");
    free(printed);
}

void text_free(text_buffer *text) {
    free(text->data);
    *text = (text_buffer){0};
}
