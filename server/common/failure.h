/* Why a request could not be carried out, in enough detail to choose an HTTP status. */
#ifndef SERVER_COMMON_FAILURE_H
#define SERVER_COMMON_FAILURE_H

#include "iadp/error.h"

typedef enum {
    FAILURE_INVALID, /* first, so that a zeroed failure whose `error` alone is filled means this */
    FAILURE_MALFORMED,
    FAILURE_UNAUTHORISED,
    FAILURE_FORBIDDEN,
    FAILURE_NOT_FOUND,
    FAILURE_WRONG_METHOD,
    FAILURE_CONFLICT,
    FAILURE_TOO_LARGE,
    FAILURE_TOO_MANY,
    FAILURE_UNAVAILABLE,
    FAILURE_UNREACHABLE,
    FAILURE_STORAGE,
    FAILURE_INTERNAL
} failure_kind;

typedef struct {
    failure_kind kind;
    iadp_error error;
} failure;

/* Both fill `why` and return false. */
bool fail_as(failure *why, failure_kind kind, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
bool fail_out_of_memory(failure *why);

#endif
