#include "message.h"

#include "json/number.h"

#include <math.h>
#include <string.h>

/* No number takes more than 24 characters and a comma. */
_Static_assert(IADP_ENCODED_CAPACITY >
                   IADP_QUOTED_CAPACITY + 256 +
                       25 * (IADP_MAX_STATES * (5 + IADP_MAX_INPUTS) + IADP_MAX_INPUTS + 4),
               "the largest sample must fit");

static char *put_number(char *at, double value) {
    return isfinite(value) ? at + iadp_format_number(value, at) : stpcpy(at, "null");
}

static char *put_list(char *at, const char *opening, const double *values, size_t count) {
    at = stpcpy(at, opening);
    for (size_t i = 0; i < count; i++) {
        at = put_number(i ? stpcpy(at, ",") : at, values[i]);
    }
    return stpcpy(at, "]");
}

static char *put_head(char *at, const char *opening, const char *run, uint64_t seq) {
    at = stpcpy(stpcpy(stpcpy(at, opening), run), ",\"seq\":");
    return at + iadp_format_count(seq, at);
}

size_t iadp_encode_sample(char *text, const char *run, const iadp_reading *reading, size_t n,
                          size_t m) {
    const iadp_sample *sample = &reading->sample;
    char *at = put_head(text, "{\"type\":\"sample\",\"run\":", run, reading->seq);
    at = put_number(stpcpy(at, ",\"t\":"), sample->t);
    at = put_list(at, ",\"x\":[", sample->x, n);
    at = put_list(at, ",\"u\":[", sample->u, m);
    if (sample->has_dx) {
        at = put_list(at, ",\"dx\":[", sample->dx, n);
    }
    if (reading->has_truth) {
        at = put_list(at, ",\"truth\":[", reading->truth, n);
    }
    if (sample->has_terms) {
        at = put_list(at, ",\"terms\":{\"f\":[", sample->terms.f, n);
        at = put_list(at, ",\"g\":[", sample->terms.g, n * m);
        at = stpcpy(put_list(at, ",\"k\":[", sample->terms.k, n), "}");
    }
    if (reading->late > 0) {
        at = stpcpy(at, ",\"late\":");
        at += iadp_format_count(reading->late, at);
    }
    if (!isnan(reading->round_trip)) {
        at = put_number(stpcpy(at, ",\"round_trip\":"), reading->round_trip);
    }
    return (size_t)(stpcpy(at, "}") - text);
}

size_t iadp_encode_command(char *text, const char *run, uint64_t seq, const double *u, size_t m) {
    char *at = put_head(text, "{\"type\":\"command\",\"run\":", run, seq);
    return (size_t)(stpcpy(put_list(at, ",\"u\":[", u, m), "}") - text);
}

cJSON *iadp_message_create(const char *type, const char *run) {
    cJSON *message = cJSON_CreateObject();
    cJSON_AddStringToObject(message, "type", type);
    if (run != NULL) {
        cJSON_AddStringToObject(message, "run", run);
    }
    return message;
}
