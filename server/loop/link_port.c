#include "loop/port.h"

#include <sched.h>

/* How long a plant may take to say `stopped`, in s. */
static const double STOP_TIMEOUT = 1.0;

static bool start(void *link, const iadp_plant *plant, const iadp_start *message) {
    return iadp_link_start(link, plant, message);
}

static iadp_link_event receive(void *link, int timeout_ms, iadp_reading *reading,
                               iadp_error *error) {
    return iadp_link_receive(link, timeout_ms, reading, error);
}

static bool command(void *link, uint64_t seq, const double *u) {
    return iadp_link_command(link, seq, u);
}

/* Messages move on ZeroMQ's own thread, which may be waiting for this very core. Without the
 * yield, a command would wait until the controller had finished learning. */
static void give_way(void) {
    sched_yield();
}

static bool stop(void *link) {
    return iadp_link_stop(link, STOP_TIMEOUT);
}

static uint64_t stale_count(const void *link) {
    return iadp_link_stale_count(link);
}

plant_port port_over_link(iadp_link *link) {
    return (plant_port){link, start, receive, command, stop, stale_count, give_way};
}
