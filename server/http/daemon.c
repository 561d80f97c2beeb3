#include "http/daemon.h"

#include "http/exchange.h"

#include <stdlib.h>

enum {
    IDLE_TIMEOUT_SECONDS = 60,
    STACK_BYTES = 1 << 20,
    /* Above MAX_CONNECTIONS, for those that were evicted and have yet to close. */
    HARD_CONNECTION_LIMIT = 2 * MAX_CONNECTIONS
};

struct http_daemon {
    server_app *app;
    access_rules rules;
    connection_pool *pool;
    struct MHD_Daemon *daemon;
};

static void on_connection(void *context, struct MHD_Connection *connection, void **slot,
                          enum MHD_ConnectionNotificationCode code) {
    http_daemon *self = context;
    if (code == MHD_CONNECTION_NOTIFY_STARTED) {
        *slot = pool_add(
            self->pool,
            MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd);
    } else if (*slot != NULL) {
        pool_remove(*slot);
    }
}

/* This is the only call that sees the path before it is decoded. */
static void *on_target(void *context, const char *target, struct MHD_Connection *connection) {
    (void)connection;
    return exchange_create(((http_daemon *)context)->app, target != NULL ? target : "");
}

static enum MHD_Result on_request(void *context, struct MHD_Connection *connection, const char *url,
                                  const char *method, const char *version, const char *data,
                                  size_t *size, void **slot) {
    (void)url;
    (void)version;
    http_daemon *self = context;
    return *slot != NULL ? exchange_advance(*slot, &self->rules, connection, method, data, size)
                         : MHD_NO;
}

static void on_completion(void *context, struct MHD_Connection *connection, void **slot,
                          enum MHD_RequestTerminationCode code) {
    (void)context;
    (void)connection;
    (void)code;
    exchange_destroy(*slot);
    *slot = NULL;
}

static struct MHD_Daemon *start(http_daemon *self, const daemon_options *options) {
    bool tls = options->tls_certificate != NULL;
    struct MHD_OptionItem items[] = {
        {MHD_OPTION_LISTEN_SOCKET, options->socket, NULL},
        {MHD_OPTION_CONNECTION_LIMIT, HARD_CONNECTION_LIMIT, NULL},
        {MHD_OPTION_CONNECTION_TIMEOUT, IDLE_TIMEOUT_SECONDS, NULL},
        {MHD_OPTION_THREAD_STACK_SIZE, STACK_BYTES, NULL},
        {tls ? MHD_OPTION_HTTPS_MEM_CERT : MHD_OPTION_END, 0, (void *)options->tls_certificate},
        {MHD_OPTION_HTTPS_MEM_KEY, 0, (void *)options->tls_key},
        {MHD_OPTION_END, 0, NULL}};
    unsigned flags = MHD_USE_THREAD_PER_CONNECTION | MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_ITC |
                     (tls ? MHD_USE_TLS : 0);
    return MHD_start_daemon(flags, 0, NULL, NULL, on_request, self, MHD_OPTION_NOTIFY_CONNECTION,
                            on_connection, self, MHD_OPTION_URI_LOG_CALLBACK, on_target, self,
                            MHD_OPTION_NOTIFY_COMPLETED, on_completion, self, MHD_OPTION_ARRAY,
                            items, MHD_OPTION_END);
}

http_daemon *daemon_start(server_app *app, const daemon_options *options, failure *why) {
    http_daemon *self = calloc(1, sizeof *self);
    if (self == NULL || (self->pool = pool_create()) == NULL) {
        free(self);
        fail_out_of_memory(why);
        return NULL;
    }
    self->app = app;
    self->rules = options->rules;
    self->daemon = start(self, options);
    if (self->daemon == NULL) {
        fail_as(
            why, FAILURE_INTERNAL, "Cannot start the HTTP server.%s",
            options->tls_certificate == NULL
                ? ""
                : " Check that the TLS certificate and key are PEM files that belong together.");
        daemon_stop(self);
        return NULL;
    }
    return self;
}

void daemon_stop(http_daemon *self) {
    if (self != NULL) {
        if (self->daemon != NULL) {
            MHD_stop_daemon(self->daemon);
        }
        pool_destroy(self->pool);
        free(self);
    }
}
