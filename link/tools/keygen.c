/* iadp-keygen: writes a CURVE key pair for one end of a plant link. */
#include "arguments.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>
#include <zmq.h>

static const char usage[] =
    "Usage: iadp-keygen NAME\n"
    "Writes a new CURVE key pair: NAME.key, which only you can read, and NAME.pub, to give to the\n"
    "other end. Prints the public key. It never overwrites a file.\n";

static bool write_key(const char *path, mode_t mode, const char *label, const char *key) {
    int file = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    bool written = file >= 0 && dprintf(file, "%s %s\n", label, key) > 0 && fsync(file) == 0;
    if (!written) {
        fprintf(stderr, "iadp-keygen: cannot write %s: %s\n", path, strerror(errno));
    }
    if (file >= 0) {
        close(file);
    }
    if (file >= 0 && !written) {
        unlink(path);
    }
    return written;
}

int main(int argc, char **argv) {
    if (iadp_answer_help(argc, argv, "iadp-keygen", usage, "")) {
        return 0;
    }
    if (argc != 2 || argv[1][0] == '-' || argv[1][0] == '\0') {
        fputs(usage, stderr);
        return 2;
    }
    char public_key[41];
    char secret_key[41];
    if (zmq_curve_keypair(public_key, secret_key) != 0) {
        fprintf(stderr, "iadp-keygen: this libzmq cannot use CURVE: %s\n", zmq_strerror(errno));
        return 1;
    }
    /* Longer than any path, so that a name that is cut is also refused. */
    char secret_path[PATH_MAX + 8];
    char public_path[PATH_MAX + 8];
    snprintf(secret_path, sizeof secret_path, "%s.key", argv[1]);
    snprintf(public_path, sizeof public_path, "%s.pub", argv[1]);
    if (!write_key(secret_path, 0600, "secret", secret_key)) {
        return 1;
    }
    if (!write_key(public_path, 0644, "public", public_key)) {
        unlink(secret_path);
        return 1;
    }
    puts(public_key);
    return 0;
}
