#include "iadp/log.h"

#include <poll.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdbool.h>

/* For a reader that is only a little behind. One that has missed a line gets none. */
enum {
    PATIENCE_MS = 20
};

static bool has_room(FILE *stream, int timeout_ms) {
    return poll(&(struct pollfd){.fd = fileno(stream), .events = POLLOUT}, 1, timeout_ms) > 0;
}

void iadp_log(FILE *stream, const char *format, ...) {
    static atomic_ulong counts[2];
    atomic_ulong *left_out = &counts[stream == stderr];
    char line[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);

    flockfile(stream);
    if (!has_room(stream, *left_out == 0 ? PATIENCE_MS : 0)) {
        ++*left_out;
    } else if (*left_out > 0) {
        fprintf(stream, "%lu lines were left out, as nothing read them.\n%s\n",
                atomic_exchange(left_out, 0), line);
    } else {
        fprintf(stream, "%s\n", line);
    }
    fflush(stream);
    funlockfile(stream);
}
