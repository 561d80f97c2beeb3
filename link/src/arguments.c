#include "arguments.h"

#include "iadp/device.h"
#include "json/number.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define REALTIME_USAGE                                                          \
    "  --priority N       run the loop at real-time priority N, from 1 to 99\n" \
    "  --cpu N            pin the loop to CPU N\n"                              \
    "  --lock-memory      keep the process out of swap\n"

const char iadp_realtime_usage[] = REALTIME_USAGE;
const char iadp_device_usage[] =
    "  --bind ENDPOINT    where to serve: tcp://127.0.0.1:5555 or ipc:///tmp/my-rig\n"
    "  --key FILE         turn CURVE on, with this plant's .key file from iadp-keygen\n"
    "  --allow KEY|FILE   a controller's public key or .pub file; may be repeated\n" REALTIME_USAGE;

int iadp_text_option(int argc, char **argv, int index, const char *name, const char **value,
                     iadp_error *error) {
    const char *argument = argv[index];
    size_t length = strlen(name);
    if (strncmp(argument, name, length) != 0 || strchr("=", argument[length]) == NULL) {
        return 0;
    }
    if (argument[length] == '=') {
        *value = argument + length + 1;
        return 1;
    }
    if (index + 1 >= argc) {
        iadp_fail(error, "%s needs a value", name);
        return -1;
    }
    *value = argv[index + 1];
    return 2;
}

int iadp_integer_option(int argc, char **argv, int index, const char *name, int least, int most,
                        int *value, iadp_error *error) {
    const char *text = "";
    int taken = iadp_text_option(argc, argv, index, name, &text, error);
    if (taken <= 0) {
        return taken;
    }
    char *end;
    long number = strtol(text, &end, 10);
    if (end == text || *end != '\0' || number < least || number > most) {
        iadp_fail(error, "%s is \"%s\"; give a whole number from %d to %d", name, text, least,
                  most);
        return -1;
    }
    *value = (int)number;
    return taken;
}

int iadp_seconds_option(int argc, char **argv, int index, const char *name, double *value,
                        iadp_error *error) {
    const char *text = "";
    int taken = iadp_text_option(argc, argv, index, name, &text, error);
    const char *end = text + strlen(text);
    if (taken > 0 && (iadp_read_number(text, end, value) != end || *value <= 0 || *value > 3600)) {
        iadp_fail(error, "%s is \"%s\"; give seconds, above 0 and at most 3600", name, text);
        return -1;
    }
    return taken;
}

bool iadp_answer_help(int argc, char **argv, const char *program, const char *usage,
                      const char *more_usage) {
    for (int i = 1; i < argc; i++) {
        if (strcmp(argv[i], "--help") == 0) {
            printf("%s%s", usage, more_usage);
            return true;
        }
        if (strcmp(argv[i], "--version") == 0) {
            printf("%s %s\n", program, IADP_VERSION);
            return true;
        }
    }
    return false;
}

int iadp_realtime_option(int argc, char **argv, int index, iadp_realtime *settings,
                         iadp_error *error) {
    if (strcmp(argv[index], "--lock-memory") == 0) {
        settings->lock_memory = true;
        return 1;
    }
    int taken = iadp_integer_option(argc, argv, index, "--cpu", 0, 65535, &settings->cpu, error);
    settings->pin |= taken > 0;
    return taken != 0 ? taken
                      : iadp_integer_option(argc, argv, index, "--priority", 1, 99,
                                            &settings->priority, error);
}

static int allow_option(int argc, char **argv, int index, const char **allowed, iadp_error *error) {
    const char *key = NULL;
    int taken = iadp_text_option(argc, argv, index, "--allow", &key, error);
    if (taken <= 0) {
        return taken;
    }
    for (size_t i = 0; i < IADP_MAX_ALLOWED_KEYS; i++) {
        if (allowed[i] == NULL) {
            allowed[i] = key;
            return taken;
        }
    }
    iadp_fail(error, "--allow is given too often; put the keys in one file, a line each");
    return -1;
}

int iadp_device_option(int argc, char **argv, int index, iadp_device_options *options,
                       iadp_error *error) {
    int taken = iadp_text_option(argc, argv, index, "--bind", &options->bind, error);
    if (taken == 0) {
        taken = iadp_text_option(argc, argv, index, "--key", &options->key_file, error);
    }
    if (taken == 0) {
        taken = allow_option(argc, argv, index, options->allowed, error);
    }
    return taken != 0 ? taken : iadp_realtime_option(argc, argv, index, &options->realtime, error);
}
