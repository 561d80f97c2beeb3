/* How a failed call explains itself. */
#ifndef IADP_ERROR_H
#define IADP_ERROR_H

#include <stdbool.h>

/* A sentence for the user. Where a setting is at fault, the message names it too. */
typedef struct {
    char field[96]; /* such as "controller.Q", or empty */
    char message[416];
} iadp_error;

/* Fills `error` and returns false, so that a check reads `return iadp_fail(...)`. */
bool iadp_fail(iadp_error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* The same for a setting. The message is the field's name, a space, and the formatted text. */
bool iadp_fail_field(iadp_error *error, const char *field, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Puts `parent` and a dot before the error's field, in the message too. Returns false. */
bool iadp_fail_within(iadp_error *error, const char *parent);

#endif
