#include "paper/buffer.h"

#include "numbers.h"

/* The rank is for people to watch, so a few checks in each second of the plant's time will do. */
static const double CHECK_REST = 0.25;
static const double LONGEST_REST_IN_PERIODS = 1000;

size_t iadp_buffer_storage(const iadp_paper_settings *settings) {
    size_t capacity = (size_t)settings->buffer_size;
    size_t N = settings->basis.count;
    return (capacity + 1) * (N + 1) + capacity * N;
}

void iadp_buffer_init(iadp_buffer *buffer, const iadp_paper_settings *settings, double period,
                      double *storage) {
    size_t capacity = (size_t)settings->buffer_size;
    size_t N = settings->basis.count;
    *buffer = (iadp_buffer){
        .settings = settings,
        .N = N,
        .capacity = capacity,
        .entries = storage,
        .candidate = storage + capacity * (N + 1),
        .spectrum.rows = storage + (capacity + 1) * (N + 1),
        .check_rest = (size_t)fmin(CHECK_REST / period, LONGEST_REST_IN_PERIODS),
    };
}

void iadp_buffer_clear(iadp_buffer *buffer) {
    buffer->count = buffer->next = buffer->wait = 0;
    buffer->skip = 0;
    buffer->changed = buffer->checking = buffer->on_trial = false;
    buffer->checked = (iadp_singular_values){0};
}

static double *next_entry(const iadp_buffer *buffer) {
    return &buffer->entries[buffer->next * (buffer->N + 1)];
}

static void move_on(iadp_buffer *buffer) {
    buffer->next = buffer->next + 1 < buffer->capacity ? buffer->next + 1 : 0;
}

static void begin_check(iadp_buffer *buffer) {
    iadp_spectrum_begin(&buffer->spectrum, buffer->entries, buffer->count, buffer->N + 1,
                        buffer->N);
    buffer->checking = true;
    buffer->changed = false;
}

/* Begins to check the buffer as it would be with `entry` in the place of the next one. */
static void begin_trial(iadp_buffer *buffer, const double *entry) {
    size_t width = buffer->N + 1;
    iadp_pack(buffer->candidate, next_entry(buffer), width);
    iadp_pack(next_entry(buffer), entry, width);
    begin_check(buffer);
    iadp_pack(next_entry(buffer), buffer->candidate, width);
    iadp_pack(buffer->candidate, entry, width);
    buffer->on_trial = true;
}

static void end_trial(iadp_buffer *buffer, const iadp_singular_values *tried) {
    const iadp_singular_values *held = &buffer->checked;
    if (tried->rank > held->rank || (tried->rank == held->rank && tried->weakest > held->weakest)) {
        iadp_pack(next_entry(buffer), buffer->candidate, buffer->N + 1);
        buffer->checked = *tried;
    }
    move_on(buffer);
    buffer->on_trial = false;
}

static void take(iadp_buffer *buffer, const double *entry) {
    bool full = buffer->count == buffer->capacity;
    if (!full || buffer->settings->buffer_replacement == IADP_REPLACE_OLDEST) {
        iadp_pack(next_entry(buffer), entry, buffer->N + 1);
        move_on(buffer);
        buffer->changed = true;
        if (!full && ++buffer->count == buffer->capacity) {
            buffer->wait = 0;
        }
    } else if (!buffer->checking && !buffer->changed) {
        begin_trial(buffer, entry);
    }
}

/* A period's share costs about as much as replaying the buffer does. */
static void continue_check(iadp_buffer *buffer) {
    iadp_singular_values found;
    if (!iadp_spectrum_advance(&buffer->spectrum, (buffer->N + 3) / 4, &found)) {
        return;
    }
    buffer->checking = false;
    if (buffer->on_trial) {
        end_trial(buffer, &found);
    } else {
        buffer->checked = found;
    }
}

void iadp_buffer_offer(iadp_buffer *buffer, const double *entry) {
    if (buffer->skip-- == 0) {
        buffer->skip = buffer->settings->buffer_stride - 1;
        take(buffer, entry);
    }
    if (buffer->checking) {
        continue_check(buffer);
    } else if (buffer->wait > 0) {
        buffer->wait--;
    } else if (buffer->changed) {
        buffer->wait = buffer->check_rest;
        begin_check(buffer);
    }
}
