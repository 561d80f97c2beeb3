#include "common/failure.h"

#include <stdarg.h>
#include <stdio.h>

bool fail_as(failure *why, failure_kind kind, const char *format, ...) {
    char text[sizeof why->error.message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    why->kind = kind;
    return iadp_fail(&why->error, "%s", text);
}

bool fail_out_of_memory(failure *why) {
    return fail_as(why, FAILURE_UNAVAILABLE,
                   "The server is out of memory. Try again when fewer runs are going.");
}
