#include "http/listener.h"

#include <errno.h>
#include <netdb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool split(const char *address, listener *self, const char **port, failure *why) {
    const char *colon = strrchr(address, ':');
    *port = colon != NULL ? colon + 1 : "";
    size_t digits = strspn(*port, "0123456789");
    if (colon == NULL || colon == address || digits == 0 || (*port)[digits] != '\0' ||
        strtol(*port, NULL, 10) > 65535) {
        return fail_as(why, FAILURE_INVALID,
                       "--listen takes HOST:PORT, such as 127.0.0.1:8080; not \"%s\".", address);
    }
    int bracketed = address[0] == '[' && colon[-1] == ']';
    snprintf(self->host, sizeof self->host, "%.*s", (int)(colon - address) - 2 * bracketed,
             address + bracketed);
    return true;
}

static bool is_loopback(const struct sockaddr *address) {
    if (address->sa_family == AF_INET) {
        return ntohl(((const struct sockaddr_in *)address)->sin_addr.s_addr) >> 24 == 127;
    }
    return IN6_IS_ADDR_LOOPBACK(&((const struct sockaddr_in6 *)address)->sin6_addr);
}

static bool bind_and_listen(listener *self, const struct addrinfo *found, const char *address,
                            failure *why) {
    int on = 1;
    self->socket = socket(found->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (self->socket >= 0 &&
        setsockopt(self->socket, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on) == 0 &&
        bind(self->socket, found->ai_addr, found->ai_addrlen) == 0 &&
        listen(self->socket, SOMAXCONN) == 0) {
        return true;
    }
    fail_as(why, FAILURE_CONFLICT,
            "Cannot listen on %s: %s. Choose another with --listen HOST:PORT.", address,
            errno == EADDRINUSE ? "the port is already in use" : strerror(errno));
    close(self->socket);
    return false;
}

static void name_authority(listener *self) {
    struct sockaddr_storage bound;
    socklen_t size = sizeof bound;
    char port[NI_MAXSERV] = "";
    if (getsockname(self->socket, (struct sockaddr *)&bound, &size) == 0) {
        getnameinfo((struct sockaddr *)&bound, size, NULL, 0, port, sizeof port, NI_NUMERICSERV);
    }
    bool any = strcmp(self->host, "0.0.0.0") == 0 || strcmp(self->host, "::") == 0;
    const char *host = any ? "localhost" : self->host;
    bool v6 = strchr(host, ':') != NULL;
    snprintf(self->authority, sizeof self->authority, "%s%s%s:%s", v6 ? "[" : "", host,
             v6 ? "]" : "", port);
}

bool listener_open(listener *self, const char *address, bool may_leave_loopback, failure *why) {
    const char *port = NULL;
    if (!split(address, self, &port, why)) {
        return false;
    }
    struct addrinfo hints = {.ai_family = strchr(self->host, ':') ? AF_INET6 : AF_INET,
                             .ai_socktype = SOCK_STREAM,
                             .ai_flags = AI_NUMERICSERV};
    struct addrinfo *found = NULL;
    int error = getaddrinfo(self->host, port, &hints, &found);
    if (error != 0) {
        return fail_as(why, FAILURE_INVALID, "Cannot listen on %s: %s.", address,
                       gai_strerror(error));
    }
    self->beyond_loopback = !is_loopback(found->ai_addr);
    bool ok = (may_leave_loopback || !self->beyond_loopback ||
               fail_as(why, FAILURE_INVALID,
                       "%s can be reached from other machines, so it needs a token. Give one with "
                       "--token-file FILE or IADP_TOKEN.",
                       address)) &&
              bind_and_listen(self, found, address, why);
    freeaddrinfo(found);
    if (ok) {
        name_authority(self);
    }
    return ok;
}
