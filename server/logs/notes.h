/* What the user should know of how a log was read, though it is no reason to refuse it. */
#ifndef SERVER_LOGS_NOTES_H
#define SERVER_LOGS_NOTES_H

#include "iadp/error.h"

#include <stddef.h>

enum {
    MAX_NOTES = 40
};

/* Start from all zeros. */
typedef struct {
    size_t count;
    iadp_error texts[MAX_NOTES];
} log_notes;

/* The place for the next note, to be filled by iadp_fail. */
static inline iadp_error *notes_add(log_notes *notes) {
    notes->count += notes->count < MAX_NOTES;
    return &notes->texts[notes->count - 1];
}

#endif
