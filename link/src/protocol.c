#include "iadp/protocol.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/un.h>
#include <time.h>

double iadp_default_watchdog(iadp_clock clock, double period) {
    return clock == IADP_LOCKSTEP ? 5 : fmax(0.1, 5 * period);
}

static bool is_tcp_address(const char *address) {
    static const char host_characters[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789.-_:[]%";
    const char *colon = strrchr(address, ':');
    if (colon == NULL || colon == address || strlen(address) > 260 ||
        strspn(address, host_characters) != strlen(address)) {
        return false;
    }
    bool bracketed = address[0] == '[' && colon[-1] == ']';
    size_t digits = strspn(colon + 1, "0123456789");
    long port = strtol(colon + 1, NULL, 10);
    return (bracketed || address + strcspn(address, ":[]%") == colon) &&
           colon[1 + digits] == '\0' && port >= 1 && port <= 65535;
}

static bool is_ipc_path(const char *path) {
    for (const char *at = path; *at != '\0'; at++) {
        if ((unsigned char)*at < 0x20) {
            return false;
        }
    }
    struct sockaddr_un address;
    return path[path[0] == '@'] != '\0' && path[0] != '*' && strlen(path) < sizeof address.sun_path;
}

bool iadp_endpoint_check(const char *endpoint, iadp_error *error) {
    const char *remedy = "use tcp://HOST:PORT or ipc://PATH";
    if (strncmp(endpoint, "tcp://", 6) == 0) {
        remedy = is_tcp_address(endpoint + 6)
                     ? NULL
                     : "give a host and a port from 1 to 65535, as in tcp://127.0.0.1:5555";
    } else if (strncmp(endpoint, "ipc://", 6) == 0) {
        remedy = is_ipc_path(endpoint + 6)
                     ? NULL
                     : "give a path of 1 to 107 bytes, as in ipc:///tmp/my-rig";
    }
    return remedy == NULL ||
           iadp_fail_field(error, "endpoint", "\"%.200s\" is not usable; %s", endpoint, remedy);
}

double iadp_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}
