/* How well a run keeps time. It only watches: nothing here changes a command. */
#ifndef SERVER_LOOP_TIMING_H
#define SERVER_LOOP_TIMING_H

#include "iadp/protocol.h"
#include "loop/histogram.h"

/* One sample's times, in s. NAN where one is not known. */
typedef struct {
    double latency;    /* from its arrival to the command's departure */
    double interval;   /* since the one before arrived */
    double round_trip; /* from sample to command, as the plant last saw it */
} step_times;

typedef struct {
    bool realtime;
    double period, began;
    histogram latency, jitter, round_trip;
    uint64_t samples, lost, late_before;
    uint64_t stale; /* kept up to date by the loop */
    /* Within the attempt. */
    bool has_last;
    uint64_t last_seq, late_here, late_at_plant;
    double last_t, last_arrival;
} loop_timing;

void timing_init(loop_timing *timing, iadp_clock clock, double period);
void timing_restart(loop_timing *timing);

/* `sent` is NAN for a sample that got no command. `overtaken`: because a newer one was waiting. */
step_times timing_add(loop_timing *timing, const iadp_reading *reading, double arrived, double sent,
                      bool overtaken);

timing_summary timing_summarise(const loop_timing *timing);

#endif
