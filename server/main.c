/* iadp-server: opens its parts, serves until a signal comes, and closes them, plants first. */
#include "common/log.h"
#include "http/daemon.h"
#include "http/listener.h"
#include "options.h"

#include <malloc.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>

/* Blocked in every thread, so that they arrive only in sigwait. */
static sigset_t take_over_signals(void) {
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGINT);
    sigaddset(&signals, SIGTERM);
    sigaddset(&signals, SIGQUIT);
    sigaddset(&signals, SIGUSR1);
    /* Under nohup it stays ignored. */
    struct sigaction hangup;
    if (sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler != SIG_IGN) {
        sigaddset(&signals, SIGHUP);
    }
    pthread_sigmask(SIG_BLOCK, &signals, NULL);
    return signals;
}

/* Left to itself, glibc keeps each thread's large blocks after they are freed, and the server's
 * memory creeps up with every client. With a fixed threshold they go back to the system. */
static void keep_memory_flat(void) {
#ifdef __GLIBC__
    mallopt(M_MMAP_THRESHOLD, 128 << 10);
#endif
}

/* Runs and plants take seven descriptors each, so the usual soft limit of 1024 is within reach. */
static void allow_all_descriptors(void) {
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) == 0) {
        limit.rlim_cur = limit.rlim_max;
        setrlimit(RLIMIT_NOFILE, &limit);
    }
}

static bool add_plants(plant_registry *plants, const server_options *options, failure *why) {
    for (size_t i = 0; i < options->plant_count; i++) {
        const plant_option *plant = &options->plants[i];
        if (!registry_add(plants, plant->name, plant->endpoint, plant->public_key, false, why)) {
            return iadp_fail(&why->error, "--plant %s: %s", plant->name, why->error.message);
        }
    }
    return true;
}

static bool open_app(server_app *app, const server_options *options, failure *why) {
    clock_stamp(app->started);
    app->needs_token = options->access.token != NULL;
    estop_init(&app->estop, options->database);
    app->store = store_open(&(store_options){.path = options->database,
                                             .durable = true,
                                             .logs_events = true,
                                             .min_free = (uint64_t)options->min_free_mb * 1000000},
                            why);
    app->plants = app->store != NULL ? registry_open(app->store, options->curve_secret, why) : NULL;
    if (app->plants == NULL || !add_plants(app->plants, options, why)) {
        return false;
    }
    if (options->publish != NULL &&
        (app->publisher = publisher_start(app->store, options->publish, why)) == NULL) {
        return false;
    }
    app->runs = manager_create(&(manager_setup){.store = app->store,
                                                .plants = app->plants,
                                                .estop = &app->estop,
                                                .max_runs = (size_t)options->max_runs,
                                                .realtime = options->realtime});
    app->sweeps = scheduler_create(&(scheduler_setup){.store = app->store,
                                                      .database = options->database,
                                                      .manager = app->runs,
                                                      .estop = &app->estop,
                                                      .workers = (size_t)options->workers,
                                                      .gives_way = true});
    app->imports = import_socket_open(app->store, options->database);
    return (app->runs != NULL && app->sweeps != NULL) || fail_out_of_memory(why);
}

static void close_app(server_app *app) {
    import_socket_close(app->imports);
    scheduler_destroy(app->sweeps);
    manager_destroy(app->runs);
    publisher_stop(app->publisher);
    registry_close(app->plants);
    store_close(app->store);
}

static void announce(const server_app *app, const listener *socket, bool tls) {
    if (socket->beyond_loopback && !tls) {
        log_line("Warning: without --tls-cert the token crosses the network in the clear.");
    }
    if (estop_is_latched(&app->estop)) {
        log_line("The emergency stop is still latched from before.");
    }
    printf("Dashboard: %s://%s/\n", tls ? "https" : "http", socket->authority);
    fflush(stdout);
}

static bool serve(server_app *app, const server_options *options, const listener *socket,
                  const sigset_t *signals, failure *why) {
    daemon_options http = {.socket = socket->socket,
                           .rules = options->access,
                           .tls_certificate = options->tls_certificate.data,
                           .tls_key = options->tls_key.data};
    http.rules.beyond_loopback = socket->beyond_loopback;
    http.rules.hosts[http.rules.host_count++] = socket->host;
    http_daemon *daemon = daemon_start(app, &http, why);
    if (daemon == NULL) {
        return false;
    }
    announce(app, socket, http.tls_certificate != NULL);

    int received = 0;
    while (sigwait(signals, &received) == 0 && received == SIGUSR1) {
        estop_press(&app->estop, why);
    }
    scheduler_close(app->sweeps, "The run was stopped because the server shut down.");
    manager_shut_down(app->runs);
    log_line("Shutting down. Every plant has been told to stop.");
    scheduler_await_all(app->sweeps, INFINITY);
    atomic_store(&app->closing, true);
    daemon_stop(daemon);
    return true;
}

int main(int argc, char **argv) {
    server_options options;
    failure why = {0};
    arguments_result result = options_read(&options, argc, argv, &why.error);
    int status = result == ARGUMENTS_REFUSED ? 2 : EXIT_SUCCESS;
    if (result == ARGUMENTS_READ) {
        keep_memory_flat();
        allow_all_descriptors();
        sigset_t signals = take_over_signals();
        listener socket;
        server_app app = {0};
        bool served = listener_open(&socket, options.listen, options.access.token != NULL, &why) &&
                      open_app(&app, &options, &why) &&
                      serve(&app, &options, &socket, &signals, &why);
        close_app(&app);
        status = served ? EXIT_SUCCESS : EXIT_FAILURE;
    }
    if (status != EXIT_SUCCESS) {
        fprintf(stderr, "iadp-server: %s\n", why.error.message);
    }
    options_free(&options);
    return status;
}
