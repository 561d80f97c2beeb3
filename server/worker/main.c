/* iadp-worker: runs built-in models without a socket, for a spec file or for its parent. */
#include "worker/batch.h"
#include "worker/stepper.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    EXIT_USAGE = 2
};

static int run(int argc, char **argv, failure *why) {
    if (argc == 4 && strcmp(argv[1], "--child-of") == 0) {
        return stepper_serve(argv[2], argv[3], why) ? EXIT_SUCCESS : EXIT_FAILURE;
    }
    worker_options options;
    if (!worker_options_read(&options, argc, argv, &why->error)) {
        return EXIT_USAGE;
    }
    bool ok = options.task == WORKER_ANSWERED ||
              (options.task == WORKER_IMPORT ? batch_import : batch_run)(&options, why);
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}

int main(int argc, char **argv) {
    failure why = {0};
    int status = run(argc, argv, &why);
    if (status != EXIT_SUCCESS) {
        fprintf(stderr, "iadp-worker: %s\n", why.error.message);
    }
    return status;
}
