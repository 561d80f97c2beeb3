/* The controller's end of the plant protocol: one DEALER socket, owned by one thread. */
#ifndef IADP_LINK_H
#define IADP_LINK_H

#include "iadp/protocol.h"
#include "iadp/realtime.h"

typedef struct iadp_link iadp_link;

/* CURVE keys as Z85 text: the plant's public key, and this end's secret one. */
typedef struct {
    char plant_public[41];
    char own_secret[41];
} iadp_link_keys;

/* Checks one key's text; and reads a secret key from a file that iadp-keygen wrote. */
bool iadp_key_check(const char *key, iadp_error *error);
bool iadp_key_read_secret(const char *path, char secret[41], iadp_error *error);

/* `keys` is NULL for a plain link. Closing waits briefly for a last `stop` to leave. */
iadp_link *iadp_link_open(const char *endpoint, const iadp_link_keys *keys, iadp_error *error);
void iadp_link_close(iadp_link *link);

/* As iadp_realtime_apply, for the calling thread and for the link's own I/O thread. */
bool iadp_link_realtime(iadp_link *link, const iadp_realtime *settings, iadp_error *warning);

typedef enum {
    IADP_DESCRIBED,
    IADP_DESCRIBE_SILENT,  /* nobody answered in time */
    IADP_DESCRIBE_INVALID, /* the answer is not a usable description */
    IADP_DESCRIBE_REFUSED  /* the plant refused the options */
} iadp_describe_result;

/* Asks for the description, as it would be with `options` (or NULL), and returns as soon as it
 * comes. If `message` is not NULL it receives the plant's own JSON, which the caller deletes. */
iadp_describe_result iadp_link_describe(iadp_link *link, const cJSON *options, double timeout,
                                        iadp_description *description, cJSON **message,
                                        iadp_error *error);

/* Sends `start` with a new token, for a plant with the dimensions of `plant`. None of the sending
 * functions blocks: they return false if the message could not be queued. */
bool iadp_link_start(iadp_link *link, const iadp_plant *plant, const iadp_start *start);
bool iadp_link_command(iadp_link *link, uint64_t seq, const double *u);

typedef enum {
    IADP_LINK_QUIET,      /* nothing fresh within the time, or a signal came */
    IADP_LINK_SAMPLE,     /* fresh, of the right size, and finite */
    IADP_LINK_BAD_SAMPLE, /* `error` says what is wrong */
    IADP_LINK_FAULT       /* `error` has the plant's message */
} iadp_link_event;

/* Waits up to `timeout_ms` (0 only looks) for this run's next message. Messages with another token
 * or an old seq are dropped and counted, and give IADP_LINK_QUIET only once the time is up or
 * nothing more is waiting. `reading` is written only for IADP_LINK_SAMPLE. */
iadp_link_event iadp_link_receive(iadp_link *link, int timeout_ms, iadp_reading *reading,
                                  iadp_error *error);

/* Sends `stop` at once, repeats it while it waits, and says whether `stopped` came in time. */
bool iadp_link_stop(iadp_link *link, double timeout);

/* How many messages were dropped for their token or seq since the link was opened. */
uint64_t iadp_link_stale_count(const iadp_link *link);

#endif
