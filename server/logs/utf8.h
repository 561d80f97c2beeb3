/* Text from a file or a query, which may be any bytes at all. */
#ifndef SERVER_LOGS_UTF8_H
#define SERVER_LOGS_UTF8_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The length of the character at `text`, of which `size` bytes may be read; 0 if it is invalid. */
size_t utf8_read(const char *text, size_t size, uint32_t *code);

/* The ASCII character for a full-width one, and any other as it is. */
static inline uint32_t utf8_narrow(uint32_t code) {
    return code >= 0xFF01 && code <= 0xFF5E ? code - 0xFEE0 : code;
}

bool utf8_is_valid(const char *text);

/* Copies what fits of `length` bytes as valid UTF-8 on one line, and ends it with a NUL. */
void utf8_copy(char *copy, size_t capacity, const char *text, size_t length);

/* Whether two names differ in no more than letter case, blanks and underscores. */
bool utf8_is_alike(const char *a, const char *b);
bool utf8_begins_alike(const char *text, const char *start);

#endif
