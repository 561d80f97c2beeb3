#include "options.h"

#include "common/arguments.h"
#include "sweeps/scheduler.h"

#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MIN_TOKEN_LENGTH = 8
};

static const char USAGE[] =
    "Usage: iadp-server [OPTION]...\n"
    "Runs learning controllers against plants, and serves the API and the dashboard.\n"
    "\n"
    "  --listen HOST:PORT     where to serve (127.0.0.1:8080); port 0 picks a free one\n"
    "  --db FILE              the SQLite database (iadp.db)\n"
    "  --plant NAME=ENDPOINT  an external plant at a tcp:// or ipc:// endpoint; repeatable\n"
    "  --max-runs N           how many runs may go at once (32)\n"
    "  --workers N            how many processes run sweeps (one for each core)\n"
    "  --min-free MB          start no run with less disk space than this (64)\n"
    "  --publish ENDPOINT     publish live samples for PlotJuggler, as at tcp://127.0.0.1:9872\n"
    "\n"
    "Access. An address beyond loopback needs a token.\n"
    "  --token-file FILE      the bearer token that requests must carry; or set IADP_TOKEN\n"
    "  --allow-host NAME      a name that clients use for this server; repeatable\n"
    "  --tls-cert FILE        serve HTTPS with this PEM certificate\n"
    "  --tls-key FILE         and this PEM key\n"
    "  --curve-key FILE       this server's key for plant links, from iadp-keygen\n"
    "  --plant-key NAME=KEY   the public key of a plant that an earlier --plant names\n"
    "\n"
    "The loops of real-time runs:\n";

static const char USAGE_END[] = "\n"
                                "  --help, --version\n"
                                "SIGINT and SIGTERM stop every plant, then the server. SIGUSR1 is "
                                "the emergency stop.\n";

static const struct option OPTIONS[] = {
    {"listen", required_argument, NULL, 'l'},     {"db", required_argument, NULL, 'd'},
    {"plant", required_argument, NULL, 'p'},      {"max-runs", required_argument, NULL, 'r'},
    {"min-free", required_argument, NULL, 'f'},   {"token-file", required_argument, NULL, 't'},
    {"allow-host", required_argument, NULL, 'a'}, {"tls-cert", required_argument, NULL, 'c'},
    {"tls-key", required_argument, NULL, 'k'},    {"curve-key", required_argument, NULL, 'C'},
    {"plant-key", required_argument, NULL, 'K'},  {"help", no_argument, NULL, 'h'},
    {"workers", required_argument, NULL, 'w'},    {"publish", required_argument, NULL, 'P'},
    {"version", no_argument, NULL, 'v'},          {0}};

/* Cuts NAME=VALUE in two, and returns the value; or NULL. */
static const char *cut_at_equals(char *text) {
    char *equals = strchr(text, '=');
    if (equals != NULL) {
        *equals++ = '\0';
    }
    return equals;
}

static bool add_plant(server_options *options, char *text, iadp_error *error) {
    const char *endpoint = cut_at_equals(text);
    if (endpoint == NULL) {
        return iadp_fail(error, "--plant takes NAME=ENDPOINT, such as rig=tcp://127.0.0.1:5555.");
    }
    if (options->plant_count == MAX_EXTERNAL_PLANTS) {
        return iadp_fail(error, "At most %d plants can be given.", MAX_EXTERNAL_PLANTS);
    }
    options->plants[options->plant_count++] = (plant_option){text, endpoint, NULL};
    return true;
}

static bool add_plant_key(server_options *options, char *text, iadp_error *error) {
    const char *key = cut_at_equals(text);
    for (size_t i = 0; key != NULL && i < options->plant_count; i++) {
        if (strcmp(options->plants[i].name, text) == 0) {
            options->plants[i].public_key = key;
            return true;
        }
    }
    return iadp_fail(error, "--plant-key takes NAME=KEY, after the --plant with that NAME.");
}

static bool add_host(access_rules *access, const char *name, iadp_error *error) {
    /* One place is kept for the host in --listen. */
    if (access->host_count + 1 == MAX_ALLOWED_HOSTS) {
        return iadp_fail(error, "At most %d hosts can be allowed.", MAX_ALLOWED_HOSTS - 1);
    }
    access->hosts[access->host_count++] = name;
    return true;
}

static bool take_option(server_options *options, int code, const char *word, iadp_error *error) {
    switch (code) {
    case 'l':
        options->listen = optarg;
        return true;
    case 'd':
        options->database = optarg;
        return true;
    case 'P':
        options->publish = optarg;
        return true;
    case 'p':
        return add_plant(options, optarg, error);
    case 'K':
        return add_plant_key(options, optarg, error);
    case 'r':
        return argument_read_count("--max-runs", optarg, 1, 100, &options->max_runs, error);
    case 'w':
        return argument_read_count("--workers", optarg, 1, SCHEDULER_MAX_WORKERS, &options->workers,
                                   error);
    case 'f':
        return argument_read_count("--min-free", optarg, 0, 1000000000, &options->min_free_mb,
                                   error);
    case 't':
        return argument_read_file(optarg, &options->token, error);
    case 'a':
        return add_host(&options->access, optarg, error);
    case 'c':
        return argument_read_file(optarg, &options->tls_certificate, error);
    case 'k':
        return argument_read_file(optarg, &options->tls_key, error);
    case 'C':
        return iadp_key_read_secret(optarg, options->curve_secret, error);
    default:
        return argument_refuse(code, word, error);
    }
}

static bool settle_token(server_options *options, iadp_error *error) {
    const char *variable = getenv("IADP_TOKEN");
    if (options->token.data == NULL && variable != NULL && variable[0] != '\0') {
        text_add(&options->token, variable);
    }
    char *token = options->token.data;
    if (token == NULL) {
        return true;
    }
    /* Editors add a byte-order mark or a line end. */
    token += strncmp(token, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
    token += strspn(token, " \t\r\n");
    size_t length = 0;
    while (token[length] > ' ' && token[length] < 0x7F) {
        length++;
    }
    if (length < MIN_TOKEN_LENGTH || token[length + strspn(token + length, " \t\r\n")] != '\0') {
        return iadp_fail(error, "The token must be one word of at least %d ASCII characters.",
                         MIN_TOKEN_LENGTH);
    }
    token[length] = '\0';
    options->access.token = token;
    return true;
}

static bool settle(server_options *options, iadp_error *error) {
    if ((options->tls_certificate.data == NULL) != (options->tls_key.data == NULL)) {
        return iadp_fail(error, "--tls-cert and --tls-key go together.");
    }
    return settle_token(options, error);
}

options_result options_read(server_options *options, int argc, char **argv, iadp_error *error) {
    *options = (server_options){
        .listen = "127.0.0.1:8080", .database = "iadp.db", .max_runs = 32, .min_free_mb = 64};
    while (optind < argc) {
        int taken = iadp_realtime_option(argc, argv, optind, &options->realtime, error);
        if (taken > 0) {
            optind += taken;
            continue;
        }
        const char *word = argv[optind];
        int code = taken < 0 ? 0 : getopt_long(argc, argv, "+:h", OPTIONS, NULL);
        if (code == 'h') {
            printf("%s%s%s", USAGE, iadp_realtime_usage, USAGE_END);
            return OPTIONS_ANSWERED;
        }
        if (code == 'v') {
            puts("iadp-server " IADP_VERSION);
            return OPTIONS_ANSWERED;
        }
        if (taken < 0 || !take_option(options, code, word, error)) {
            return OPTIONS_REFUSED;
        }
    }
    return settle(options, error) ? OPTIONS_SERVE : OPTIONS_REFUSED;
}

void options_free(server_options *options) {
    text_free(&options->token);
    text_free(&options->tls_certificate);
    text_free(&options->tls_key);
}
