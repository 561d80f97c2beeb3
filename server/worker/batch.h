/* iadp-worker's two tasks, each from files to a database. */
#ifndef SERVER_WORKER_BATCH_H
#define SERVER_WORKER_BATCH_H

#include "common/failure.h"
#include "worker/options.h"

enum {
    BATCH_MIN_FREE_BYTES = 64000000 /* the server's default */
};

/* Fails unless every run has a result. */
bool batch_run(const worker_options *options, failure *why);

/* Goes on past a shard that it refuses, and fails at the end. */
bool batch_import(const worker_options *options, failure *why);

#endif
