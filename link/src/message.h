/* Messages to and from plain buffers. Nothing here allocates or builds a tree, since samples and
 * commands pass through it every period. */
#ifndef IADP_LINK_MESSAGE_H
#define IADP_LINK_MESSAGE_H

#include "iadp/protocol.h"
#include "json/scan.h"

enum {
    IADP_MESSAGE_LIMIT = 1 << 20,
    IADP_TOKEN_CAPACITY = 256,
    /* A token as JSON, with its quotes, if every byte needs an escape. */
    IADP_QUOTED_CAPACITY = 6 * IADP_TOKEN_CAPACITY,
    IADP_ENCODED_CAPACITY = 8192
};

typedef enum {
    IADP_MESSAGE_OTHER,
    IADP_MESSAGE_SAMPLE,
    IADP_MESSAGE_COMMAND,
    IADP_MESSAGE_DESCRIBE,
    IADP_MESSAGE_DESCRIPTION,
    IADP_MESSAGE_START,
    IADP_MESSAGE_STOP,
    IADP_MESSAGE_STOPPED,
    IADP_MESSAGE_FAULT
} iadp_message_type;

/* A member that should be a list of finite numbers. Null counts as absent. */
typedef struct {
    bool present;
    bool usable;
    size_t count;
} iadp_list;

/* The members of any message, read but not yet judged. Spans point into the buffer. */
typedef struct {
    iadp_message_type type;
    bool has_run; /* even if it is not a usable token, in which case `run` is empty */
    bool has_seq, has_seed;
    uint64_t seed;
    iadp_span text; /* a fault's message */
    iadp_list x, u, dx, truth, f, g, k;
    char run[IADP_TOKEN_CAPACITY];
    iadp_reading reading; /* t is NAN if it is missing; a command's u is here too */
} iadp_message;

/* Fails only on what is not JSON. A value that is not an object is a message of no known type. */
bool iadp_message_parse(const char *text, size_t length, iadp_message *message, iadp_error *error);

/* Checks a list's entries and length. The error names it as "the OWNER's NAME". */
bool iadp_list_check(const iadp_list *list, size_t count, const char *owner, const char *name,
                     iadp_error *error);

/* Checks a sample for a plant of n states and m inputs, and sets its reading's has_ flags. */
bool iadp_message_check_sample(iadp_message *message, size_t n, size_t m, iadp_error *error);

/* These write into IADP_ENCODED_CAPACITY bytes and return the length. `run` is the token as JSON.
 * A number that is not finite is written as null. */
size_t iadp_encode_sample(char *text, const char *run, const iadp_reading *reading, size_t n,
                          size_t m);
size_t iadp_encode_command(char *text, const char *run, uint64_t seq, const double *u, size_t m);

/* {"type": type}, with "run" unless that is NULL. */
cJSON *iadp_message_create(const char *type, const char *run);
cJSON *iadp_start_to_json(const iadp_start *start, const char *run);

/* Reads a start's clock, period, watchdog and terms, with defaults from `description`. */
bool iadp_start_from_json(const cJSON *message, const iadp_description *description,
                          iadp_start *start, iadp_error *error);

const char *iadp_clock_name(iadp_clock clock);

#endif
