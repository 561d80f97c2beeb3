/* Seeded random numbers (SplitMix64), the same on every machine. */
#ifndef IADP_TESTS_DICE_H
#define IADP_TESTS_DICE_H

#include <math.h>
#include <stdint.h>
#include <string.h>

static inline uint64_t roll(uint64_t *state) {
    uint64_t bits = *state += UINT64_C(0x9E3779B97F4A7C15);
    bits = (bits ^ bits >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94D049BB133111EB);
    return bits ^ bits >> 31;
}

/* Any finite double; half of them of an everyday size. */
static inline double roll_double(uint64_t *state) {
    uint64_t bits = roll(state);
    double value;
    memcpy(&value, &bits, sizeof value);
    if (!isfinite(value) || roll(state) % 2) {
        value = ldexp((double)(int64_t)bits, -40 - (int)(roll(state) % 50));
    }
    return value;
}

#endif
