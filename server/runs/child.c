#include "runs/child.h"

#include "common/clock.h"
#include "iadp/protocol.h"

#include <limits.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static const double GRACE = 1.0; /* s */

static void path_beside_this_program(const char *name, char path[PATH_MAX]) {
    char own[PATH_MAX] = "";
    char *slash = readlink("/proc/self/exe", own, sizeof own - 1) > 0 ? strrchr(own, '/') : NULL;
    snprintf(path, PATH_MAX, "%.*s%s", slash != NULL ? (int)(slash + 1 - own) : 0, own, name);
}

pid_t child_start(const char *const *arguments, failure *why) {
    return child_start_with_input(arguments, STDIN_FILENO, why);
}

pid_t child_start_with_input(const char *const *arguments, int input, failure *why) {
    char path[PATH_MAX];
    path_beside_this_program(arguments[0], path);

    sigset_t none;
    sigemptyset(&none);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETPGROUP);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    if (input != STDIN_FILENO) {
        posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    }
    pid_t child = 0;
    int error = posix_spawn(&child, path, &actions, &attributes, (char *const *)arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    if (error != 0) {
        fail_as(why, FAILURE_INTERNAL, "Cannot start %s: %s.", path, strerror(error));
        return 0;
    }
    return child;
}

bool child_has_exited(pid_t child) {
    return waitpid(child, NULL, WNOHANG) != 0;
}

void child_end(pid_t child) {
    kill(child, SIGTERM);
    double deadline = iadp_now() + GRACE;
    while (!child_has_exited(child)) {
        if (iadp_now() > deadline) {
            kill(child, SIGKILL);
        }
        clock_sleep(1e-3);
    }
}
