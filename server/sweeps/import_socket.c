#include "sweeps/import_socket.h"

#include "common/clock.h"
#include "common/log.h"
#include "sweeps/import.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

/* A request is one packet with the shard's absolute path. The answer is one with either of these
 * letters, followed by a message. */
enum {
    IMPORTED = '+',
    REFUSED = '-',
    REQUEST_TIMEOUT_S = 2,
    BACKLOG = 64
};

typedef struct {
    int folder, socket;
    struct sockaddr_un address;
} endpoint;

struct import_socket {
    run_store *store;
    endpoint listening;
    pthread_t thread;
    atomic_bool closing;
};

/* An address holds only about a hundred bytes, so it goes through a descriptor of the folder. */
static bool endpoint_open(endpoint *end, const char *database) {
    char folder[PATH_MAX], name[PATH_MAX];
    snprintf(folder, sizeof folder, "%s", database);
    snprintf(name, sizeof name, "%s", database);
    end->folder = open(dirname(folder), O_PATH | O_DIRECTORY | O_CLOEXEC);
    end->socket = end->folder >= 0 ? socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0) : -1;
    end->address = (struct sockaddr_un){.sun_family = AF_UNIX};
    if ((size_t)snprintf(end->address.sun_path, sizeof end->address.sun_path,
                         "/proc/self/fd/%d/%s.import", end->folder,
                         basename(name)) >= sizeof end->address.sun_path) {
        errno = ENAMETOOLONG;
        return false;
    }
    return end->socket >= 0;
}

static void endpoint_close(const endpoint *end) {
    if (end->socket >= 0) {
        close(end->socket);
    }
    if (end->folder >= 0) {
        close(end->folder);
    }
}

static void answer(import_socket *self, int client) {
    struct timeval patience = {.tv_sec = REQUEST_TIMEOUT_S};
    setsockopt(client, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
    char path[PATH_MAX] = "";
    if (recv(client, path, sizeof path - 1, 0) <= 0) {
        return;
    }
    iadp_error report;
    failure why = {0};
    bool imported = import_shard(self->store, path, &self->closing, &report, &why);
    char text[1 + sizeof report.message];
    snprintf(text, sizeof text, "%c%s", imported ? IMPORTED : REFUSED,
             imported ? report.message : why.error.message);
    log_line("import of %s: %s", path, text + 1);
    send(client, text, strlen(text), MSG_NOSIGNAL);
}

static void *serve(void *argument) {
    import_socket *self = argument;
    while (!atomic_load(&self->closing)) {
        int client = accept4(self->listening.socket, NULL, NULL, SOCK_CLOEXEC);
        if (client >= 0) {
            answer(self, client);
            close(client);
        } else if (!atomic_load(&self->closing)) {
            clock_sleep(0.1); /* out of descriptors, for now */
        }
    }
    return NULL;
}

static bool start_listening(import_socket *self, const char *database) {
    endpoint *end = &self->listening;
    if (!endpoint_open(end, database)) {
        return false;
    }
    /* This server has the database's lock, so a socket that is there was left by a dead one. */
    struct stat left;
    if (lstat(end->address.sun_path, &left) == 0 && S_ISSOCK(left.st_mode)) {
        unlink(end->address.sun_path);
    }
    return bind(end->socket, (const struct sockaddr *)&end->address, sizeof end->address) == 0 &&
           chmod(end->address.sun_path, S_IRUSR | S_IWUSR) == 0 &&
           listen(end->socket, BACKLOG) == 0 &&
           (errno = pthread_create(&self->thread, NULL, serve, self)) == 0;
}

import_socket *import_socket_open(run_store *store, const char *database) {
    import_socket *self = calloc(1, sizeof *self);
    if (self == NULL) {
        return NULL;
    }
    self->store = store;
    if (!start_listening(self, database)) {
        log_line("Warning: shards can be imported only while this server is stopped, as it cannot "
                 "listen on %s.import: %s.",
                 database, strerror(errno));
        endpoint_close(&self->listening);
        free(self);
        return NULL;
    }
    return self;
}

void import_socket_close(import_socket *self) {
    if (self != NULL) {
        atomic_store(&self->closing, true);
        unlink(self->listening.address.sun_path);
        shutdown(self->listening.socket, SHUT_RDWR);
        pthread_join(self->thread, NULL);
        endpoint_close(&self->listening);
        free(self);
    }
}

static bool ask(const endpoint *end, const char *path, iadp_error *report, failure *why) {
    char absolute[PATH_MAX];
    if (realpath(path, absolute) == NULL) {
        return fail_as(why, FAILURE_INVALID, "It cannot be read: %s.", strerror(errno));
    }
    char text[1 + sizeof report->message] = "";
    if (send(end->socket, absolute, strlen(absolute), MSG_NOSIGNAL) < 0 ||
        recv(end->socket, text, sizeof text - 1, 0) <= 0) {
        return fail_as(why, FAILURE_UNAVAILABLE,
                       "The server stopped before it answered. Import it again.");
    }
    iadp_fail(text[0] == IMPORTED ? report : &why->error, "%s", text + 1);
    return text[0] == IMPORTED;
}

bool import_socket_ask(const char *database, const char *path, iadp_error *report, failure *why) {
    endpoint end;
    bool connected =
        endpoint_open(&end, database) &&
        connect(end.socket, (const struct sockaddr *)&end.address, sizeof end.address) == 0;
    bool imported =
        connected ? ask(&end, path, report, why)
                  : fail_as(why, FAILURE_CONFLICT,
                            "Another program is using %s, and takes no imports: %s. Run this on "
                            "the server's machine as the server's user, or stop that program.",
                            database, strerror(errno));
    endpoint_close(&end);
    return imported;
}
