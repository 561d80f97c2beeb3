#include "http/connections.h"

#include "iadp/protocol.h"

#include <poll.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/socket.h>

struct client {
    client *next;
    connection_pool *pool;
    int socket;
    double idle_since;
    bool served, evicted;
    bool holds[PERMIT_KINDS];
};

struct connection_pool {
    pthread_mutex_t mutex; /* held only for a walk of the list */
    client *clients;
    int permits[PERMIT_KINDS];
};

connection_pool *pool_create(void) {
    connection_pool *pool = calloc(1, sizeof *pool);
    if (pool != NULL) {
        pthread_mutex_init(&pool->mutex, NULL);
    }
    return pool;
}

void pool_destroy(connection_pool *pool) {
    if (pool != NULL) {
        pthread_mutex_destroy(&pool->mutex);
        free(pool);
    }
}

static void make_room(connection_pool *pool) {
    size_t count = 0;
    client *longest_idle = NULL;
    for (client *each = pool->clients; each != NULL; each = each->next) {
        count += !each->evicted;
        bool idle = !each->evicted && !each->served && !each->holds[PERMIT_SLOW];
        if (idle && (longest_idle == NULL || each->idle_since < longest_idle->idle_since)) {
            longest_idle = each;
        }
    }
    if (count >= MAX_CONNECTIONS && longest_idle != NULL) {
        longest_idle->evicted = true;
        shutdown(longest_idle->socket, SHUT_RDWR);
    }
}

client *pool_add(connection_pool *pool, int socket) {
    client *added = malloc(sizeof *added);
    if (added != NULL) {
        pthread_mutex_lock(&pool->mutex);
        make_room(pool);
        *added = (client){
            .next = pool->clients, .pool = pool, .socket = socket, .idle_since = iadp_now()};
        pool->clients = added;
        pthread_mutex_unlock(&pool->mutex);
    }
    return added;
}

void pool_remove(client *gone) {
    client_end_request(gone);
    pthread_mutex_lock(&gone->pool->mutex);
    client **link = &gone->pool->clients;
    while (*link != gone) {
        link = &(*link)->next;
    }
    *link = gone->next;
    pthread_mutex_unlock(&gone->pool->mutex);
    free(gone);
}

void client_set_served(client *self, bool served) {
    pthread_mutex_lock(&self->pool->mutex);
    self->served = served;
    self->idle_since = iadp_now();
    pthread_mutex_unlock(&self->pool->mutex);
}

bool client_take_permit(client *self, permit_kind kind, failure *why) {
    static const int limits[PERMIT_KINDS] = {MAX_SLOW_REQUESTS, MAX_LARGE_BODIES};
    static const char *const what[PERMIT_KINDS] = {
        "slow requests (streams, waits, exports and calls to plants)", "large request bodies"};
    pthread_mutex_lock(&self->pool->mutex);
    if (!self->holds[kind] && self->pool->permits[kind] < limits[kind]) {
        self->holds[kind] = true;
        self->pool->permits[kind]++;
    }
    bool held = self->holds[kind];
    pthread_mutex_unlock(&self->pool->mutex);
    return held || fail_as(why, FAILURE_UNAVAILABLE,
                           "The server is at its limit of %d %s at once. Try again shortly.",
                           limits[kind], what[kind]);
}

void client_end_request(client *self) {
    pthread_mutex_lock(&self->pool->mutex);
    for (size_t kind = 0; kind < PERMIT_KINDS; kind++) {
        self->pool->permits[kind] -= self->holds[kind];
        self->holds[kind] = false;
    }
    self->idle_since = iadp_now();
    pthread_mutex_unlock(&self->pool->mutex);
}

bool client_has_left(const client *self) {
    struct pollfd state = {.fd = self->socket, .events = POLLRDHUP};
    return poll(&state, 1, 0) > 0;
}
