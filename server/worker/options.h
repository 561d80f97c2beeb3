/* iadp-worker's command line. */
#ifndef SERVER_WORKER_OPTIONS_H
#define SERVER_WORKER_OPTIONS_H

#include "iadp/error.h"

typedef struct {
    enum {
        WORKER_RUN,
        WORKER_IMPORT,
        WORKER_ANSWERED /* --help or --version */
    } task;
    const char *database, *source;
    long shard, shards; /* from 1 */
    long workers;       /* 0 for one on each core */
    char **files;
    int file_count;
} worker_options;

/* The options point into `argv`. */
bool worker_options_read(worker_options *options, int argc, char **argv, iadp_error *error);

#endif
