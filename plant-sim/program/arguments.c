#include "arguments.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

void sim_print_usage(void) {
    printf("Usage: iadp-plant-sim --model NAME --bind ENDPOINT [OPTION]...\n"
           "       iadp-plant-sim --mjcf FILE --bind ENDPOINT [OPTION]...\n"
           "Serves one simulated plant over the plant protocol, as a rig would.\n"
           "\n"
           "  --model NAME       a built-in model, or an MJCF file that ends in .xml\n"
           "  --mjcf FILE        a MuJoCo model with hinge and slide joints\n"
           "  --set NAME=VALUE   a default for one plant option, such as noise=0.002,\n"
           "                     start=[0,0.1] or change.time=5; a run's own options win\n"
           "  --list             list the models, or with a model its options, and exit\n"
           "  --trace FILE       append a line of JSON for each start, stop and fault, and\n"
           "                     whenever the inputs leave or reach their safe values\n"
           "  --quiet            print only errors and warnings\n"
           "  --parent PID       end when that process does, and then remove the ipc\n"
           "                     socket, and its folder if that is empty\n"
           "%s"
           "  --help, --version\n",
           iadp_device_usage);
}

/* Text that is not JSON stands for itself, so that scenario=disturbed needs no quotes. */
static cJSON *parse_value(const char *text) {
    iadp_error ignored;
    cJSON *value = iadp_json_parse(text, strlen(text), &ignored);
    return value != NULL ? value : cJSON_CreateString(text);
}

static bool set_default(cJSON *object, const char *setting, iadp_error *error) {
    char path[IADP_NAME_CAPACITY];
    const size_t length = strcspn(setting, "=");
    if (length == 0 || length >= sizeof path || setting[length] != '=') {
        return iadp_fail(error, "--set takes NAME=VALUE, such as noise=0.002, not \"%s\"", setting);
    }
    snprintf(path, length + 1, "%s", setting);
    char *name = path, *dot = strchr(path, '.');
    if (dot != NULL) {
        *dot = '\0';
        name = dot + 1;
        if (!cJSON_IsObject(iadp_json_member(object, path))) {
            cJSON_DeleteItemFromObjectCaseSensitive(object, path);
            cJSON_AddObjectToObject(object, path);
        }
        object = iadp_json_member(object, path);
    }
    cJSON_DeleteItemFromObjectCaseSensitive(object, name);
    cJSON_AddItemToObject(object, name, parse_value(setting + length + 1));
    return true;
}

static bool set_parent(sim_arguments *arguments, const char *text, iadp_error *error) {
    char *end = NULL;
    const long pid = strtol(text, &end, 10);
    if (*end != '\0' || pid < 1 || pid > INT_MAX) {
        return iadp_fail(error, "--parent takes a process id, not \"%s\"", text);
    }
    arguments->parent = (pid_t)pid;
    return true;
}

static bool set_model(sim_arguments *arguments, bool is_file, const char *text, iadp_error *error) {
    if (arguments->model != NULL || arguments->mjcf != NULL) {
        return iadp_fail(error, "one process serves one plant; give --model or --mjcf once");
    }
    const char *extension = strrchr(text, '.');
    if (is_file || (extension != NULL && strcasecmp(extension, ".xml") == 0)) {
        arguments->mjcf = text;
    } else {
        arguments->model = text;
    }
    return true;
}

static bool is(const char *argument, const char *flag) {
    return strcmp(argument, flag) == 0;
}

static bool *find_switch(sim_arguments *arguments, const char *flag) {
    if (is(flag, "--help") || is(flag, "-h")) {
        return &arguments->help;
    }
    if (is(flag, "--version")) {
        return &arguments->version;
    }
    if (is(flag, "--list")) {
        return &arguments->list;
    }
    return is(flag, "--quiet") ? &arguments->quiet : NULL;
}

/* `value` is NULL at the end of the command line. */
static bool read_pair(sim_arguments *arguments, const char *flag, const char *value,
                      iadp_error *error) {
    const bool names_model = is(flag, "--model") || is(flag, "--mjcf");
    if (!names_model && !is(flag, "--set") && !is(flag, "--parent") && !is(flag, "--trace")) {
        return iadp_fail(error, "unknown argument \"%s\"", flag);
    }
    if (value == NULL) {
        return iadp_fail(error, "%s needs a value", flag);
    }
    if (names_model) {
        return set_model(arguments, is(flag, "--mjcf"), value, error);
    }
    if (is(flag, "--set")) {
        return set_default(arguments->defaults, value, error);
    }
    if (is(flag, "--parent")) {
        return set_parent(arguments, value, error);
    }
    arguments->trace = value;
    return true;
}

/* Returns how many arguments it took, or -1. */
static int read_one(int argc, char **argv, int index, sim_arguments *arguments, iadp_error *error) {
    bool *flag = find_switch(arguments, argv[index]);
    if (flag != NULL) {
        *flag = true;
        return 1;
    }
    const int taken = iadp_device_option(argc, argv, index, &arguments->device, error);
    if (taken != 0) {
        return taken;
    }
    return read_pair(arguments, argv[index], argv[index + 1], error) ? 2 : -1;
}

bool sim_arguments_read(int argc, char **argv, sim_arguments *arguments, iadp_error *error) {
    *arguments = (sim_arguments){.defaults = cJSON_CreateObject()};
    for (int index = 1, taken = 0; index < argc; index += taken) {
        taken = read_one(argc, argv, index, arguments, error);
        if (taken < 0) {
            return false;
        }
    }
    if (arguments->help || arguments->version || arguments->list) {
        return true;
    }
    if (arguments->model == NULL && arguments->mjcf == NULL) {
        return iadp_fail(error, "give --model NAME (--list names them) or --mjcf FILE");
    }
    return arguments->device.bind != NULL ||
           iadp_fail(error, "give --bind ENDPOINT, such as tcp://127.0.0.1:5555");
}
