/* The plant protocol's messages, as both ends hold them. */
#ifndef IADP_PROTOCOL_H
#define IADP_PROTOCOL_H

#include "iadp/json.h"
#include "iadp/plant.h"

#include <stdint.h>

enum {
    IADP_PROTOCOL_VERSION = 1,
    IADP_NAME_CAPACITY = 128
};

typedef enum {
    IADP_LOCKSTEP,
    IADP_REALTIME
} iadp_clock;

typedef struct {
    char name[IADP_NAME_CAPACITY];
    char unit[IADP_NAME_CAPACITY];
} iadp_label;

typedef struct {
    char name[IADP_NAME_CAPACITY];
    char summary[256]; /* optional */
    iadp_plant plant;
    iadp_label states[IADP_MAX_STATES];
    iadp_label inputs[IADP_MAX_INPUTS];
    bool lockstep, realtime; /* the clocks on offer */
    bool resets;
    double duration;  /* optional: a run length that suits the plant, in s; or 0 */
    iadp_model model; /* optional */
} iadp_description;

typedef struct {
    iadp_clock clock;
    double period;   /* s */
    double watchdog; /* s of wall time */
    uint64_t seed;
    const cJSON *options; /* or NULL */
    bool wants_terms;     /* asks for the model's terms in each sample */
} iadp_start;

/* A sample as it crosses the wire. Only `sample` may reach a controller. */
typedef struct {
    uint64_t seq;
    iadp_sample sample;
    bool has_truth;
    double truth[IADP_MAX_STATES];
    /* Optional, in real time: the plant's count of commands that came after their period had
     * ended, and the last time from sample to command that it saw, in s (NAN if it did not say). */
    uint64_t late;
    double round_trip;
} iadp_reading;

cJSON *iadp_description_to_json(const iadp_description *description);
bool iadp_description_from_json(const cJSON *message, iadp_description *description,
                                iadp_error *error);

/* 5 s in lockstep; in real time the larger of 0.1 s and five periods. */
double iadp_default_watchdog(iadp_clock clock, double period);

/* Accepts a well-formed tcp:// or ipc:// endpoint, and nothing else. */
bool iadp_endpoint_check(const char *endpoint, iadp_error *error);

/* Seconds on the monotonic clock. */
double iadp_now(void);

#endif
