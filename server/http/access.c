#include "http/access.h"

#include <arpa/inet.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

/* Takes the port and any brackets off. False if what follows the name is not a port. */
static bool host_name(const char *host, char *name, size_t capacity) {
    bool bracketed = host[0] == '[';
    size_t length = strcspn(host + bracketed, bracketed ? "]" : ":");
    const char *rest = host + bracketed + length;
    rest += bracketed && *rest == ']';
    snprintf(name, capacity, "%.*s", (int)length, host + bracketed);
    return length < capacity &&
           (*rest == '\0' || (*rest == ':' && strspn(rest + 1, "0123456789") == strlen(rest + 1)));
}

static bool is_this_machine(const char *name) {
    char own[256] = "";
    gethostname(own, sizeof own - 1);
    size_t length = strlen(own);
    return length > 0 && strncasecmp(name, own, length) == 0 &&
           (name[length] == '\0' || strcasecmp(name + length, ".local") == 0);
}

/* A numeric address cannot be pointed elsewhere, so any will do once the server is on a network. */
static bool is_known_host(const access_rules *rules, const char *name) {
    struct in_addr v4;
    struct in6_addr v6;
    for (size_t i = 0; i < rules->host_count; i++) {
        if (strcasecmp(name, rules->hosts[i]) == 0) {
            return true;
        }
    }
    if (inet_pton(AF_INET, name, &v4) == 1) {
        return rules->beyond_loopback || ntohl(v4.s_addr) >> 24 == 127;
    }
    if (inet_pton(AF_INET6, name, &v6) == 1) {
        return rules->beyond_loopback || IN6_IS_ADDR_LOOPBACK(&v6);
    }
    return strcasecmp(name, "localhost") == 0 || (rules->beyond_loopback && is_this_machine(name));
}

bool access_check_host(const access_rules *rules, const char *host, failure *why) {
    char name[256];
    /* Browsers always send one, so a request without it is no web page's. */
    return host == NULL || (host_name(host, name, sizeof name) && is_known_host(rules, name)) ||
           fail_as(why, FAILURE_FORBIDDEN,
                   "The Host header does not name this server. If the name is yours, start the "
                   "server with --allow-host NAME.");
}

static const char *after(const char *text, const char *prefix) {
    return strncasecmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

bool access_check_origin(const char *origin, const char *host, failure *why) {
    if (origin == NULL) {
        return true;
    }
    /* Either scheme, since a proxy in front may have added TLS. */
    const char *authority = after(origin, "https://");
    authority = authority != NULL ? authority : after(origin, "http://");
    return (authority != NULL && host != NULL && strcasecmp(authority, host) == 0) ||
           fail_as(why, FAILURE_FORBIDDEN,
                   "The Origin header names another site. Only this server's own pages may use "
                   "the API from a browser.");
}

/* Takes as long wherever the two differ, so that timing tells nothing of the secret. */
static bool equals_secret(const char *given, const char *secret) {
    size_t given_length = strlen(given);
    size_t secret_length = strlen(secret);
    unsigned difference = given_length != secret_length;
    for (size_t i = 0; i < given_length; i++) {
        difference |= (unsigned char)(given[i] ^ secret[i % secret_length]);
    }
    return difference == 0;
}

bool access_check_token(const access_rules *rules, const char *authorization, failure *why) {
    const char *given = authorization != NULL ? after(authorization, "Bearer ") : NULL;
    return rules->token == NULL || (given != NULL && equals_secret(given, rules->token)) ||
           fail_as(why, FAILURE_UNAUTHORISED,
                   "The token is %s. Send the server's as \"Authorization: Bearer TOKEN\".",
                   given == NULL ? "missing" : "wrong");
}
