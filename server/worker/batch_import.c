/* Imports shards: by itself, or through the server that has the database open. */
#include "sweeps/import.h"
#include "sweeps/import_socket.h"
#include "worker/batch.h"

#include <stdio.h>

bool batch_import(const worker_options *options, failure *why) {
    store_options storage = {
        .path = options->database, .durable = true, .min_free = BATCH_MIN_FREE_BYTES};
    run_store *store = store_open(&storage, why);
    if (store == NULL && why->kind != FAILURE_CONFLICT) {
        return false;
    }
    int refused = 0;
    for (int i = 0; i < options->file_count; i++) {
        const char *path = options->files[i];
        iadp_error report;
        if (store != NULL ? import_shard(store, path, NULL, &report, why)
                          : import_socket_ask(options->database, path, &report, why)) {
            printf("%s: %s\n", path, report.message);
            fflush(stdout);
        } else {
            fprintf(stderr, "%s was not imported. %s\n", path, why->error.message);
            refused++;
        }
    }
    store_close(store);
    return refused == 0 ||
           iadp_fail(&why->error, "Shards not imported: %d of %d.", refused, options->file_count);
}
