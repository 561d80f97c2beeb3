/* iadp-server's command line. */
#ifndef SERVER_OPTIONS_H
#define SERVER_OPTIONS_H

#include "common/arguments.h"
#include "http/access.h"
#include "iadp/realtime.h"
#include "runs/plant_registry.h"

typedef struct {
    const char *name, *endpoint, *public_key;
} plant_option;

typedef struct {
    const char *listen, *database, *publish;
    size_t plant_count;
    plant_option plants[MAX_EXTERNAL_PLANTS];
    access_rules access;
    text_buffer token, tls_certificate, tls_key; /* the files' contents */
    char curve_secret[41];
    long max_runs, min_free_mb;
    long workers; /* 0 for one on each core */
    iadp_realtime realtime;
} server_options;

/* The options point into `argv`, which this changes. Free them whatever it returns. */
arguments_result options_read(server_options *options, int argc, char **argv, iadp_error *error);
void options_free(server_options *options);

#endif
