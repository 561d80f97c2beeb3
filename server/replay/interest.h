/* Lets long work for a client find out that nobody waits for it any more. */
#ifndef SERVER_REPLAY_INTEREST_H
#define SERVER_REPLAY_INTEREST_H

#include "common/failure.h"

#include <stdint.h>

typedef struct {
    bool (*is_lost)(void *context);
    void *context;
} interest;

/* Call it at every sample: it asks only now and then. */
static inline bool interest_remains(const interest *asker, int64_t sample, failure *why) {
    return sample % 1024 != 0 || !asker->is_lost(asker->context) ||
           fail_as(why, FAILURE_UNAVAILABLE,
                   "The work was given up: the server is shutting down, or the client has left.");
}

#endif
