#include "store/channel.h"

#include <sys/eventfd.h>

/* The store comes by on its own several times a second, so only a fast run has to call it. */
static void wake_store_once(run_channel *channel) {
    if (!atomic_load_explicit(&channel->has_woken, memory_order_relaxed)) {
        atomic_store(&channel->has_woken, true);
        eventfd_write(channel->wake_fd, 1);
    }
}

void *channel_reserve(run_channel *channel, uint32_t kind, size_t size) {
    void *record = ring_reserve(channel->records, kind, size);
    if (record == NULL) {
        wake_store_once(channel);
    }
    return record;
}

void channel_publish(run_channel *channel) {
    ring_publish(channel->records);
    if (ring_is_half_full(channel->records)) {
        wake_store_once(channel);
    }
}

const char *channel_failure(const run_channel *channel) {
    return atomic_load(&channel->failed) ? channel->cause.message : NULL;
}

void channel_end(run_channel *channel, const run_ending *ending) {
    int wake_fd = channel->wake_fd;
    channel->ending = *ending;
    atomic_store(&channel->ended, true);
    eventfd_write(wake_fd, 1);
}
