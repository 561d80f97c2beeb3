/* The parts of the server that a request can reach. */
#ifndef SERVER_HTTP_APP_H
#define SERVER_HTTP_APP_H

#include "common/clock.h"
#include "monitor/publisher.h"
#include "runs/manager.h"
#include "sweeps/import_socket.h"
#include "sweeps/scheduler.h"

typedef struct {
    run_store *store;
    plant_registry *plants;
    run_manager *runs;
    sweep_scheduler *sweeps;
    import_socket *imports;
    sample_publisher *publisher; /* or NULL */
    emergency_stop estop;
    bool needs_token;
    char started[CLOCK_STAMP_CAPACITY];
    atomic_bool closing; /* tells waits and streams to end */
} server_app;

#endif
