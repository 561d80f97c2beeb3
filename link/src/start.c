/* The `start` message. */
#include "message.h"

#include "json/explain.h"
#include "json/number.h"

#include <string.h>

const char *iadp_clock_name(iadp_clock clock) {
    return clock == IADP_LOCKSTEP ? "lockstep" : "realtime";
}

cJSON *iadp_start_to_json(const iadp_start *start, const char *run) {
    char seed[IADP_NUMBER_CAPACITY] = {0};
    iadp_format_count(start->seed, seed);
    cJSON *message = iadp_message_create("start", run);
    cJSON_AddStringToObject(message, "clock", iadp_clock_name(start->clock));
    cJSON_AddNumberToObject(message, "period", start->period);
    cJSON_AddNumberToObject(message, "watchdog", start->watchdog);
    cJSON_AddRawToObject(message, "seed", seed);
    cJSON_AddItemToObject(message, "options",
                          cJSON_IsObject(start->options) ? cJSON_Duplicate(start->options, true)
                                                         : cJSON_CreateObject());
    if (start->wants_terms) {
        cJSON_AddTrueToObject(message, "terms");
    }
    return message;
}

static bool read_clock(const cJSON *given, const iadp_description *description, iadp_clock *clock,
                       iadp_error *error) {
    const char *usual = description->lockstep ? "lockstep" : "realtime";
    const char *name = given == NULL ? usual : cJSON_IsString(given) ? given->valuestring : "";
    *clock = strcmp(name, "lockstep") == 0 ? IADP_LOCKSTEP : IADP_REALTIME;
    if (*clock == IADP_LOCKSTEP ? description->lockstep
                                : description->realtime && strcmp(name, "realtime") == 0) {
        return true;
    }
    return iadp_fail_field(error, "clock", "is %s; this plant offers %s%s", iadp_found(given).text,
                           usual,
                           description->lockstep && description->realtime ? " and realtime" : "");
}

static bool read_seconds(const cJSON *message, const char *name, double absent, double *seconds,
                         iadp_error *error) {
    const cJSON *given = iadp_json_member(message, name);
    if (given == NULL || cJSON_IsNull(given)) {
        *seconds = absent;
        return true;
    }
    *seconds = given->valuedouble;
    return (iadp_json_is_finite(given) && *seconds > 0) ||
           iadp_fail_wanted(error, name, given, "a time in seconds, above 0");
}

bool iadp_start_from_json(const cJSON *message, const iadp_description *description,
                          iadp_start *start, iadp_error *error) {
    start->wants_terms = cJSON_IsTrue(iadp_json_member(message, "terms"));
    if (!read_clock(iadp_json_member(message, "clock"), description, &start->clock, error) ||
        !read_seconds(message, "period", description->plant.period, &start->period, error) ||
        !read_seconds(message, "watchdog", iadp_default_watchdog(start->clock, start->period),
                      &start->watchdog, error)) {
        return false;
    }
    if (start->clock == IADP_REALTIME && start->period < 1e-6) {
        return iadp_fail_field(error, "period", "is %s s; in real time give 1e-6 s or more",
                               iadp_show(start->period).text);
    }
    return start->clock == IADP_LOCKSTEP || start->watchdog > start->period ||
           iadp_fail_field(error, "watchdog", "is %s s; in real time give more than a period, %s s",
                           iadp_show(start->watchdog).text, iadp_show(start->period).text);
}
