#include "loop/timing.h"

#include <math.h>

void timing_init(loop_timing *timing, iadp_clock clock, double period) {
    *timing = (loop_timing){.realtime = clock == IADP_REALTIME, .period = period};
    timing->began = iadp_now();
}

/* The plant sees more delays than the server can, but need not report them. */
static uint64_t late_count(const loop_timing *timing) {
    return timing->late_before +
           (timing->late_here > timing->late_at_plant ? timing->late_here : timing->late_at_plant);
}

void timing_restart(loop_timing *timing) {
    timing->late_before = late_count(timing);
    timing->late_here = timing->late_at_plant = 0;
    timing->has_last = false;
}

step_times timing_add(loop_timing *timing, const iadp_reading *reading, double arrived, double sent,
                      bool overtaken) {
    step_times times = {.latency = sent - arrived,
                        .interval = timing->has_last ? arrived - timing->last_arrival : NAN,
                        .round_trip = reading->round_trip};
    histogram_add(&timing->latency, times.latency);
    if (timing->realtime) {
        histogram_add(&timing->jitter, fabs(times.interval - (reading->sample.t - timing->last_t)));
        histogram_add(&timing->round_trip, times.round_trip);
        timing->late_here += overtaken || times.latency > timing->period;
        timing->late_at_plant = reading->late;
    }
    timing->lost += timing->has_last ? reading->seq - timing->last_seq - 1 : reading->seq;
    timing->samples++;
    timing->has_last = true;
    timing->last_seq = reading->seq;
    timing->last_t = reading->sample.t;
    timing->last_arrival = arrived;
    return times;
}

timing_summary timing_summarise(const loop_timing *timing) {
    return (timing_summary){.late = late_count(timing),
                            .lost = timing->lost,
                            .stale = timing->stale,
                            .rate =
                                (double)timing->samples / (timing->last_arrival - timing->began),
                            .latency = histogram_summary(&timing->latency),
                            .jitter = histogram_summary(&timing->jitter),
                            .round_trip = histogram_summary(&timing->round_trip)};
}
