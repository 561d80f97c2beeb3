#include "store/ring.h"

#include <stdalign.h>
#include <stdatomic.h>
#include <stdlib.h>

/* A record never wraps: one that would is preceded by padding up to the end. */
static const uint32_t PADDING = UINT32_MAX;

typedef struct {
    uint32_t kind, size;
} header;

/* Positions count bytes since the start. Each side's own are a cache line away from the other's. */
struct ring {
    alignas(64) atomic_size_t published;
    size_t reserved;
    size_t capacity; /* a power of two */
    unsigned char *bytes;
    alignas(64) atomic_size_t released;
    size_t read, batch_end;
};

static size_t footprint(size_t size) {
    return sizeof(header) + (size + 7) / 8 * 8;
}

static header *header_at(const ring *queue, size_t position) {
    return (header *)(queue->bytes + (position & (queue->capacity - 1)));
}

ring *ring_create(size_t capacity) {
    size_t rounded = 64;
    while (rounded < capacity) {
        rounded *= 2;
    }
    ring *queue = aligned_alloc(alignof(ring), sizeof(ring));
    unsigned char *bytes = malloc(rounded);
    if (queue == NULL || bytes == NULL) {
        free(queue);
        free(bytes);
        return NULL;
    }
    *queue = (ring){.capacity = rounded, .bytes = bytes};
    return queue;
}

void ring_destroy(ring *queue) {
    if (queue != NULL) {
        free(queue->bytes);
        free(queue);
    }
}

void *ring_reserve(ring *queue, uint32_t kind, size_t size) {
    size_t position = atomic_load_explicit(&queue->published, memory_order_relaxed);
    size_t used = position - atomic_load_explicit(&queue->released, memory_order_acquire);
    size_t to_end = queue->capacity - (position & (queue->capacity - 1));
    size_t padding = footprint(size) > to_end ? to_end : 0;
    if (used + padding + footprint(size) > queue->capacity) {
        return NULL;
    }
    if (padding > 0) {
        *header_at(queue, position) = (header){PADDING, (uint32_t)(padding - sizeof(header))};
    }
    header *record = header_at(queue, position + padding);
    *record = (header){kind, (uint32_t)size};
    queue->reserved = position + padding + footprint(size);
    return record + 1;
}

void ring_publish(ring *queue) {
    atomic_store_explicit(&queue->published, queue->reserved, memory_order_release);
}

bool ring_is_half_full(const ring *queue) {
    size_t released = atomic_load_explicit(&queue->released, memory_order_relaxed);
    return queue->reserved - released >= queue->capacity / 2;
}

void ring_open_batch(ring *queue) {
    queue->batch_end = atomic_load_explicit(&queue->published, memory_order_acquire);
}

bool ring_next(ring *queue, ring_record *record) {
    while (queue->read != queue->batch_end) {
        const header *next = header_at(queue, queue->read);
        queue->read += footprint(next->size);
        if (next->kind != PADDING) {
            *record = (ring_record){next->kind, next->size, next + 1};
            return true;
        }
    }
    return false;
}

void ring_close_batch(ring *queue) {
    queue->read = queue->batch_end;
    atomic_store_explicit(&queue->released, queue->read, memory_order_release);
}

bool ring_is_empty(const ring *queue) {
    return queue->read == atomic_load_explicit(&queue->published, memory_order_acquire);
}
