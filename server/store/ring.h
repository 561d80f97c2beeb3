/* A queue of variable-size records from one thread to one other, with no lock and no system call.
 */
#ifndef SERVER_STORE_RING_H
#define SERVER_STORE_RING_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct ring ring;

typedef struct {
    uint32_t kind;
    uint32_t size;
    const void *data; /* aligned for doubles */
} ring_record;

/* Holds at least `capacity` bytes. A record may take up to half of that, less 16 bytes. */
ring *ring_create(size_t capacity);
void ring_destroy(ring *queue);

/* Producer: gets room for a record, or NULL while there is none; fills it; and publishes it. */
void *ring_reserve(ring *queue, uint32_t kind, size_t size);
void ring_publish(ring *queue);
bool ring_is_half_full(const ring *queue);

/* Consumer: takes note of what has been published so far; reads it; and gives the room back. */
void ring_open_batch(ring *queue);
bool ring_next(ring *queue, ring_record *record);
void ring_close_batch(ring *queue);
bool ring_is_empty(const ring *queue);

#endif
