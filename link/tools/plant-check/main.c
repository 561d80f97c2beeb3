/* iadp-plant-check: tests a plant with its safe inputs only, and says what to fix. */
#include "arguments.h"
#include "keys.h"
#include "probe.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static const char usage[] =
    "Usage: iadp-plant-check ENDPOINT [OPTION]...\n"
    "Tests a plant's protocol, watchdog and timing, and says what to fix. It commands only the\n"
    "plant's safe inputs, but it does start runs, so a rig that resets itself will move.\n"
    "The exit status is 0 if nothing failed, 1 if something did, and 2 for a bad command line.\n\n"
    "  --seconds S           length of the timing test (default 2)\n"
    "  --watchdog S          the watchdog to ask for (default 0.5; at least a few periods)\n"
    "  --key FILE            for CURVE: this end's .key file, which the plant must allow\n"
    "  --plant-key KEY|FILE  for CURVE: the plant's public key or .pub file\n";

static bool read_keys(const char *own, const char *plant, iadp_link_keys *keys, iadp_error *error) {
    static iadp_key_list list;
    if (own == NULL || plant == NULL) {
        return iadp_fail(error, "CURVE needs both --key and --plant-key");
    }
    if (!iadp_keys_add_public(&list, plant, error)) {
        return false;
    }
    memcpy(keys->plant_public, list.keys[0], sizeof keys->plant_public);
    return iadp_key_read_secret(own, keys->own_secret, error);
}

static bool read_arguments(int argc, char **argv, checkup *check, iadp_error *error) {
    static iadp_link_keys keys;
    const char *own = NULL;
    const char *plant = NULL;
    for (int i = 1, taken = 0; i < argc; i += taken) {
        taken = argv[i][0] != '-' && check->endpoint == NULL;
        check->endpoint = taken ? argv[i] : check->endpoint;
        taken =
            taken ? taken : iadp_seconds_option(argc, argv, i, "--seconds", &check->seconds, error);
        taken = taken ? taken
                      : iadp_seconds_option(argc, argv, i, "--watchdog", &check->watchdog, error);
        taken = taken ? taken : iadp_text_option(argc, argv, i, "--key", &own, error);
        taken = taken ? taken : iadp_text_option(argc, argv, i, "--plant-key", &plant, error);
        if (taken <= 0) {
            return taken == 0 && iadp_fail(error, "unknown option %s", argv[i]);
        }
    }
    if (check->endpoint == NULL) {
        return iadp_fail(error, "give the plant's endpoint, such as tcp://127.0.0.1:5555");
    }
    check->keys = own || plant ? &keys : NULL;
    return iadp_endpoint_check(check->endpoint, error) &&
           (check->keys == NULL || read_keys(own, plant, &keys, error));
}

/* Through the server's own code, so that what passes here passes there. */
static bool check_description(checkup *check) {
    iadp_error problem;
    iadp_description *description = &check->description;
    iadp_link *link = iadp_link_open(check->endpoint, check->keys, &problem);
    iadp_describe_result result = link
                                      ? iadp_link_describe(link, NULL, fmax(1, 6 * check->watchdog),
                                                           description, NULL, &problem)
                                      : IADP_DESCRIBE_SILENT;
    iadp_link_close(link);
    if (!report(check, result == IADP_DESCRIBED, "describe gets a usable description", &problem,
                result == IADP_DESCRIBE_SILENT
                    ? "bind a ROUTER there, and answer to the sender's routing id"
                    : "mend what is named above; docs/protocol.md lists every field")) {
        return false;
    }
    const iadp_plant *plant = &description->plant;
    bool limited = false;
    for (size_t i = 0; i < plant->n; i++) {
        limited |= isfinite(plant->x_min[i]) || isfinite(plant->x_max[i]);
    }
    char what[256];
    snprintf(what, sizeof what, "%s: states %zu, inputs %zu, period %g s, %s trip limits",
             description->name, plant->n, plant->m, plant->period, limited ? "with" : "no");
    advise(check, limited, what, "give min and max to each state that can do harm");
    return true;
}

static void check_clock(checkup *check, iadp_clock clock) {
    printf("Clock: %s\n", iadp_clock_name(clock));
    if (check_protocol(check, clock)) {
        check_watchdog(check, clock);
        if (clock == IADP_REALTIME) {
            check_timing(check);
        }
    }
}

int main(int argc, char **argv) {
    static checkup check = {.seconds = 2, .watchdog = 0.5};
    iadp_error error;
    if (iadp_answer_help(argc, argv, "iadp-plant-check", usage, "")) {
        return 0;
    }
    if (!read_arguments(argc, argv, &check, &error)) {
        fprintf(stderr, "iadp-plant-check: %s; see --help\n", error.message);
        return 2;
    }
    printf("Plant at %s\n", check.endpoint);
    if (check_description(&check)) {
        if (check.description.lockstep) {
            check_clock(&check, IADP_LOCKSTEP);
        }
        if (check.description.realtime) {
            check_clock(&check, IADP_REALTIME);
        }
    }
    printf("\n%s. Failures: %d. Warnings: %d.\n", check.failures ? "Not ready" : "Passed",
           check.failures, check.warnings);
    if (check.failures == 0) {
        puts("Safe inputs cannot show that the actuator really turns off: test that on the rig.");
    }
    return check.failures > 0;
}
