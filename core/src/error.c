#include "iadp/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Text that was cut to fit may end inside a UTF-8 sequence, which JSON must not carry. */
static void drop_cut_character(char *text, size_t capacity) {
    size_t length = strlen(text);
    if (length + 1 < capacity) {
        return;
    }
    while (length > 0 && ((unsigned char)text[length - 1] & 0xC0) == 0x80) {
        length--;
    }
    if (length > 0 && (unsigned char)text[length - 1] >= 0xC0) {
        text[length - 1] = '\0';
    }
}

bool iadp_fail(iadp_error *error, const char *format, ...) {
    /* Formatted aside, so that an argument may be the error's own message. */
    iadp_error fresh = {0};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fresh.message, sizeof fresh.message, format, arguments);
    va_end(arguments);
    drop_cut_character(fresh.message, sizeof fresh.message);
    *error = fresh;
    return false;
}

bool iadp_fail_field(iadp_error *error, const char *field, const char *format, ...) {
    char name[sizeof error->field];
    snprintf(name, sizeof name, "%s", field);
    drop_cut_character(name, sizeof name);

    char text[sizeof error->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);

    iadp_fail(error, "%s %s", name, text);
    memcpy(error->field, name, sizeof name);
    return false;
}

bool iadp_fail_within(iadp_error *error, const char *parent) {
    size_t length = strlen(error->field);
    if (length == 0) {
        return iadp_fail_field(error, parent, "is not usable: %s", error->message);
    }
    char field[2 * sizeof error->field];
    snprintf(field, sizeof field, "%s.%s", parent, error->field);
    return iadp_fail_field(error, field, "%s", error->message + length + 1);
}
