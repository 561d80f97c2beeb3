#include "loop/histogram.h"

#include <math.h>

enum {
    BUCKETS = HISTOGRAM_STEPS * HISTOGRAM_OCTAVES
};

void histogram_add(histogram *times, double seconds) {
    double nanoseconds = seconds * 1e9;
    if (!(nanoseconds >= 0 && nanoseconds < INFINITY)) {
        return;
    }
    int exponent = 0;
    double fraction = frexp(nanoseconds < 1 ? 1 : nanoseconds, &exponent);
    int bucket = (exponent - 1) * HISTOGRAM_STEPS + (int)((2 * fraction - 1) * HISTOGRAM_STEPS);
    times->buckets[bucket < BUCKETS ? bucket : BUCKETS - 1]++;
    times->count++;
    times->max = seconds > times->max ? seconds : times->max;
}

static double middle_of(int bucket) {
    double within = (bucket % HISTOGRAM_STEPS + 0.5) / HISTOGRAM_STEPS;
    return ldexp(1 + within, bucket / HISTOGRAM_STEPS) * 1e-9;
}

distribution histogram_summary(const histogram *times) {
    distribution summary = {.count = times->count, .max = times->max};
    const double shares[] = {0.5, 0.9, 0.99, 0.999};
    double *const results[] = {&summary.p50, &summary.p90, &summary.p99, &summary.p999};
    int bucket = 0;
    uint64_t covered = times->buckets[0];
    for (size_t i = 0; i < 4 && times->count > 0; i++) {
        while ((double)covered < shares[i] * (double)times->count) {
            covered += times->buckets[++bucket];
        }
        *results[i] = fmin(middle_of(bucket), times->max);
    }
    return summary;
}
