/* Text that grows as it is written. Start from all zeros. */
#ifndef SERVER_COMMON_TEXT_H
#define SERVER_COMMON_TEXT_H

#include "iadp/json.h"

typedef struct {
    char *data; /* ends with a NUL; NULL until something is written */
    size_t length, capacity;
    bool failed; /* memory ran out, and what came after is missing */
} text_buffer;

void text_append(text_buffer *text, const char *bytes, size_t count);
void text_add(text_buffer *text, const char *string);
void text_format(text_buffer *text, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Adds `value` exactly, or `otherwise` if it is not finite. */
void text_add_number(text_buffer *text, double value, const char *otherwise);

/* Adds a JSON array of `count` numbers that lie `stride` apart. */
void text_add_array(text_buffer *text, const double *values, size_t count, size_t stride);

void text_add_json(text_buffer *text, const cJSON *json);

void text_free(text_buffer *text);

#endif
