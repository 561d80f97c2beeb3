/* A seeded generator (SplitMix64), so that a run can be repeated bit for bit. */
#ifndef IADP_PLUS_RANDOM_H
#define IADP_PLUS_RANDOM_H

#include <stdint.h>

/* From 0 up to, but not including, 1. */
static inline double plus_uniform(uint64_t *state) {
    uint64_t z = *state += 0x9e3779b97f4a7c15U;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    return (double)((z ^ (z >> 31)) >> 11) * 0x1p-53;
}

static inline double plus_sign(uint64_t *state) {
    return plus_uniform(state) < 0.5 ? -1 : 1;
}

#endif
