/* A record of what the drive was told to do, as a line of JSON for each event:
 * {"time": seconds on the monotonic clock, "event", "u": the inputs last written, "text"} */
#ifndef IADP_SIM_TRACE_H
#define IADP_SIM_TRACE_H

#include "iadp/protocol.h"

#include <stdio.h>

typedef struct {
    FILE *file; /* NULL turns tracing off */
    size_t m;
    double u[IADP_MAX_INPUTS];
    bool active; /* u is not the safe input */
} sim_trace;

/* `path` may be NULL. */
bool sim_trace_open(sim_trace *trace, const char *path, iadp_error *error);
void sim_trace_close(sim_trace *trace);

void sim_trace_event(sim_trace *trace, const char *event, const char *text);

/* Notes a write, with the event "active" or "safe" if it leaves or reaches the safe inputs. */
void sim_trace_write(sim_trace *trace, const iadp_plant *plant, const double *u);

#endif
