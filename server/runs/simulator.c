#include "runs/simulator.h"

#include "common/clock.h"
#include "iadp/protocol.h"
#include "runs/child.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const double START_TIMEOUT = 10.0; /* s */

static const char *socket_path(const simulator *sim) {
    return sim->endpoint + strlen("ipc://");
}

static bool make_folder(simulator *sim, failure *why) {
    static const char pattern[] = "/iadp-XXXXXX";
    /* A socket's path is limited to about a hundred bytes. */
    const char *base = getenv("TMPDIR");
    if (base == NULL || base[0] != '/' || strlen(base) + sizeof pattern > sizeof sim->folder) {
        base = "/tmp";
    }
    snprintf(sim->folder, sizeof sim->folder, "%s%s", base, pattern);
    if (mkdtemp(sim->folder) == NULL) {
        sim->folder[0] = '\0';
        return fail_as(why, FAILURE_INTERNAL, "Cannot make a folder for the simulator in %s: %s.",
                       base, strerror(errno));
    }
    snprintf(sim->endpoint, sizeof sim->endpoint, "ipc://%s/plant", sim->folder);
    return true;
}

bool simulator_start(simulator *sim, const char *model, failure *why) {
    if (!make_folder(sim, why)) {
        return false;
    }
    char parent[24];
    snprintf(parent, sizeof parent, "%ld", (long)getpid());
    const char *const arguments[] = {"iadp-plant-sim", "--model",     model,
                                     "--bind",         sim->endpoint, "--parent",
                                     parent,           "--quiet",     NULL};
    sim->process = child_start(arguments, why);
    if (sim->process == 0) {
        return false;
    }
    /* Connecting any sooner would cost ZeroMQ's whole interval between retries. */
    double deadline = iadp_now() + START_TIMEOUT;
    while (access(socket_path(sim), F_OK) != 0) {
        if (child_has_exited(sim->process)) {
            sim->process = 0;
        }
        if (sim->process == 0 || iadp_now() > deadline) {
            return fail_as(why, FAILURE_INTERNAL,
                           "The simulator did not start. The server's log may say why.");
        }
        clock_sleep(0.5e-3);
    }
    return true;
}

void simulator_end(simulator *sim) {
    if (sim->process != 0) {
        child_end(sim->process);
    }
    if (sim->folder[0] != '\0') {
        unlink(socket_path(sim));
        rmdir(sim->folder);
    }
    *sim = (simulator){0};
}
