#include "sweeps/checksum.h"

#include <string.h>

/* Each step can be undone, so a change to any one word always changes the result. */
static uint64_t fold(uint64_t sum, uint64_t word) {
    sum = (sum ^ word) * UINT64_C(0x9E3779B97F4A7C15);
    return sum ^ (sum >> 32);
}

uint64_t checksum_add(uint64_t sum, const void *bytes, size_t size) {
    const char *at = bytes;
    sum = fold(sum, size + 1);
    for (; size >= sizeof(uint64_t); at += sizeof(uint64_t), size -= sizeof(uint64_t)) {
        uint64_t word;
        memcpy(&word, at, sizeof word);
        sum = fold(sum, word);
    }
    uint64_t rest = 0;
    if (size > 0) {
        memcpy(&rest, at, size);
    }
    return fold(sum, rest);
}
