#include "options.h"

#include "sweeps/scheduler.h"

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

/* Cuts NAME=VALUE in two, and returns the value; or NULL. */
static const char *cut_at_equals(char *text) {
    char *equals = strchr(text, '=');
    if (equals != NULL) {
        *equals++ = '\0';
    }
    return equals;
}

static bool add_plant(void *context, char *text, iadp_error *error) {
    server_options *options = context;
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

static bool add_plant_key(void *context, char *text, iadp_error *error) {
    server_options *options = context;
    const char *key = cut_at_equals(text);
    for (size_t i = 0; key != NULL && i < options->plant_count; i++) {
        if (strcmp(options->plants[i].name, text) == 0) {
            options->plants[i].public_key = key;
            return true;
        }
    }
    return iadp_fail(error, "--plant-key takes NAME=KEY, after the --plant with that NAME.");
}

static bool add_host(void *context, char *name, iadp_error *error) {
    access_rules *access = &((server_options *)context)->access;
    /* One place is kept for the host in --listen. */
    if (access->host_count + 1 == MAX_ALLOWED_HOSTS) {
        return iadp_fail(error, "At most %d hosts can be allowed.", MAX_ALLOWED_HOSTS - 1);
    }
    access->hosts[access->host_count++] = name;
    return true;
}

static bool read_curve_key(void *context, char *path, iadp_error *error) {
    return iadp_key_read_secret(path, ((server_options *)context)->curve_secret, error);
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

arguments_result options_read(server_options *options, int argc, char **argv, iadp_error *error) {
    *options = (server_options){
        .listen = "127.0.0.1:8080", .database = "iadp.db", .max_runs = 32, .min_free_mb = 64};
    const argument_option table[] = {
        {"--listen", .text = &options->listen},
        {"--db", .text = &options->database},
        {"--plant", .take = add_plant},
        {"--max-runs", .count = &options->max_runs, .min = 1, .max = 100},
        {"--workers", .count = &options->workers, .min = 1, .max = SCHEDULER_MAX_WORKERS},
        {"--min-free", .count = &options->min_free_mb, .min = 0, .max = 1000000000},
        {"--publish", .text = &options->publish},
        {"--token-file", .file = &options->token},
        {"--allow-host", .take = add_host},
        {"--tls-cert", .file = &options->tls_certificate},
        {"--tls-key", .file = &options->tls_key},
        {"--curve-key", .take = read_curve_key},
        {"--plant-key", .take = add_plant_key},
        {0}};
    const command_line line = {.program = "iadp-server",
                               .usage = {USAGE, iadp_realtime_usage, USAGE_END},
                               .options = table,
                               .context = options,
                               .realtime = &options->realtime};
    arguments_result result = arguments_read(&line, argc, argv, error);
    return result == ARGUMENTS_READ && !settle(options, error) ? ARGUMENTS_REFUSED : result;
}

void options_free(server_options *options) {
    text_free(&options->token);
    text_free(&options->tls_certificate);
    text_free(&options->tls_key);
}
