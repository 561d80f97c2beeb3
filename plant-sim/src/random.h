/* Seeded random numbers (SplitMix64). Each source of randomness has a stream of its own, so that
 * switching one on leaves the others as they were. */
#ifndef IADP_SIM_RANDOM_H
#define IADP_SIM_RANDOM_H

#include <stdbool.h>
#include <stdint.h>

typedef enum {
    SIM_STREAM_NOISE,
    SIM_STREAM_BURST,
    SIM_STREAM_DROPS,
    SIM_STREAM_LOAD
} sim_stream;

typedef struct {
    uint64_t state;
    bool has_spare;
    double spare;
} sim_random;

sim_random sim_random_seeded(uint64_t seed, sim_stream stream);
double sim_random_uniform(sim_random *random); /* in [0, 1) */
double sim_random_normal(sim_random *random);

#endif
