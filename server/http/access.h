/* Who may use the server. Host and Origin are checked so that a page from elsewhere, open in the
 * user's browser, can neither post to it nor reach it by pointing a name of its own at it. */
#ifndef SERVER_HTTP_ACCESS_H
#define SERVER_HTTP_ACCESS_H

#include "common/failure.h"

#include <stddef.h>

enum {
    MAX_ALLOWED_HOSTS = 16
};

typedef struct {
    const char *token; /* or NULL */
    bool beyond_loopback;
    size_t host_count;
    const char *hosts[MAX_ALLOWED_HOSTS]; /* names that the user vouches for */
} access_rules;

/* Each takes a header's value, or NULL where it is absent. */
bool access_check_host(const access_rules *rules, const char *host, failure *why);
bool access_check_origin(const char *origin, const char *host, failure *why);
bool access_check_token(const access_rules *rules, const char *authorization, failure *why);

#endif
