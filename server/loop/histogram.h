/* The distribution of a duration, in fixed memory. Percentiles are right to about 3%. */
#ifndef SERVER_LOOP_HISTOGRAM_H
#define SERVER_LOOP_HISTOGRAM_H

#include "store/run_status.h"

enum {
    HISTOGRAM_STEPS = 16,  /* buckets for each doubling */
    HISTOGRAM_OCTAVES = 40 /* from 1 ns to 18 minutes */
};

/* Start from all zeros. */
typedef struct {
    uint64_t count;
    double max;
    uint64_t buckets[HISTOGRAM_STEPS * HISTOGRAM_OCTAVES];
} histogram;

/* Ignores a value that is negative or not finite. */
void histogram_add(histogram *times, double seconds);
distribution histogram_summary(const histogram *times);

#endif
