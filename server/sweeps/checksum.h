/* A quick 64-bit checksum. It shows accidents, not forgeries. Shards store it, so it must not
 * change. */
#ifndef SERVER_SWEEPS_CHECKSUM_H
#define SERVER_SWEEPS_CHECKSUM_H

#include <stddef.h>
#include <stdint.h>

/* Folds `size` bytes into `sum`, which starts from 0. */
uint64_t checksum_add(uint64_t sum, const void *bytes, size_t size);

#endif
