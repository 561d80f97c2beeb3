/* Publishes the samples of live runs on a ZeroMQ PUB socket, a JSON object each, as PlotJuggler
 * reads them. It follows the database on a thread of its own, so it cannot hold up a loop. */
#ifndef SERVER_MONITOR_PUBLISHER_H
#define SERVER_MONITOR_PUBLISHER_H

#include "store/store.h"

typedef struct sample_publisher sample_publisher;

/* Nothing checks who subscribes, so `endpoint` must be ipc or on loopback. */
sample_publisher *publisher_start(run_store *store, const char *endpoint, failure *why);
void publisher_stop(sample_publisher *self);

#endif
