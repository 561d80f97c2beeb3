/* A controller that sends nothing but safe inputs and sees every message, and its report. */
#ifndef IADP_CHECK_PROBE_H
#define IADP_CHECK_PROBE_H

#include "iadp/link.h"
#include "message.h"
#include "socket.h"

typedef struct {
    const char *endpoint;
    const iadp_link_keys *keys; /* or NULL */
    double seconds;             /* of the timing test */
    double watchdog;
    iadp_description description;
    int failures, warnings;
} checkup;

typedef struct {
    iadp_socket socket;
    const iadp_plant *plant;
    iadp_start start;
    char run[48];
    bool has_sample;
    uint64_t seq;         /* of the run's newest sample */
    iadp_message message; /* the last one heard */
    double heard_at;
    iadp_error problem; /* why the last call failed */
} probe;

/* Both print a line. `remedy` is shown if it did not pass. They return `passed`. */
bool report(checkup *check, bool passed, const char *what, const iadp_error *problem,
            const char *remedy);
bool advise(checkup *check, bool passed, const char *what, const char *remedy);

/* Whatever the result, the probe must be closed, which stops any run that it started. */
bool probe_open(probe *self, const checkup *check, iadp_clock clock);
void probe_close(probe *self);

/* Takes the message, and adds a member that no plant knows and each must ignore. */
void probe_send(probe *self, cJSON *message);
void probe_start(probe *self);
void probe_command(probe *self, const char *run, uint64_t seq);

/* Waits for any message. Fails on silence, on what is not JSON, and on a malformed sample. */
bool probe_hear(probe *self, double deadline);

/* Waits for a message of `type`, with this run's token unless it is a description. It passes over
 * samples meanwhile, and fails on a fault. */
bool probe_expect(probe *self, iadp_message_type type, double timeout);

/* Answers the newest sample, and waits for a newer one. */
bool probe_step(probe *self);
bool probe_stop(probe *self);

/* Time enough for any answer. */
double probe_patience(const probe *self);

/* Returns false if a run could not be started, so that further checks are pointless. */
bool check_protocol(checkup *check, iadp_clock clock);
void check_watchdog(checkup *check, iadp_clock clock);
void check_timing(checkup *check);

#endif
