/* iadp-serial-bridge: serves a board on a serial port as a plant. */
#include "arguments.h"
#include "bridge.h"

#include <stdio.h>
#include <string.h>

static const char usage[] =
    "Usage: iadp-serial-bridge PORT [OPTION]...\n"
    "Serves a board that runs the iadp firmware, such as /dev/ttyACM0, to iadp-server, by default\n"
    "at tcp://127.0.0.1:5555.\n\n"
    "  --baud N           as in the firmware (default 115200)\n"
    "  --rate-filter S    time constant in seconds of a filter on derived rates (default none)\n";

static int read_option(int argc, char **argv, int index, remote_board *board,
                       iadp_device_options *options, iadp_error *error) {
    if (argv[index][0] != '-' && board->port.path == NULL) {
        board->port.path = argv[index];
        return 1;
    }
    int taken = iadp_device_option(argc, argv, index, options, error);
    if (taken == 0) {
        taken =
            iadp_integer_option(argc, argv, index, "--baud", 1, 4000000, &board->port.baud, error);
    }
    if (taken == 0) {
        taken = iadp_seconds_option(argc, argv, index, "--rate-filter", &board->rate_filter, error);
    }
    if (taken == 0) {
        iadp_fail(error, "unknown option %s", argv[index]);
    }
    return taken;
}

int main(int argc, char **argv) {
    static bridge self = {.board.port = {.baud = 115200, .file = -1},
                          .lock = PTHREAD_MUTEX_INITIALIZER};
    iadp_device_options options = {.bind = iadp_rig_default_bind};
    iadp_error error;
    if (iadp_answer_help(argc, argv, "iadp-serial-bridge", usage, iadp_device_usage)) {
        return 0;
    }
    int taken = 1;
    for (int i = 1; i < argc && taken > 0; i += taken) {
        taken = read_option(argc, argv, i, &self.board, &options, &error);
    }
    if (taken <= 0 || self.board.port.path == NULL) {
        fprintf(stderr, "iadp-serial-bridge: %s; see --help\n",
                taken <= 0 ? error.message : "give the serial port, such as /dev/ttyACM0");
        return 2;
    }
    const iadp_driver driver = bridge_driver(&self);
    bool served = iadp_device_run(&driver, &options, &error);
    port_close(&self.board.port);
    if (!served) {
        fprintf(stderr, "iadp-serial-bridge: %s\n", error.message);
    }
    return !served;
}
