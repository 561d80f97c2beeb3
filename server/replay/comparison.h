/* The tally of a replay: stored commands against those made again. */
#ifndef SERVER_REPLAY_COMPARISON_H
#define SERVER_REPLAY_COMPARISON_H

#include "replay/stored_samples.h"

/* Start from all zeros. */
typedef struct {
    int64_t compared, differing;
    double largest;
    struct {
        int64_t sample;
        double t;
        size_t input;
        double stored, replayed;
    } first;
} comparison;

/* `replayed` has m entries, or is NULL where the replay had ended before this sample. */
void comparison_add(comparison *tally, const past_sample *sample, const double *replayed, size_t m);

/* `recorded_by` is the version of the software that made the run. */
cJSON *comparison_json(const comparison *tally, const iadp_description *description, int64_t run,
                       const char *recorded_by);

#endif
