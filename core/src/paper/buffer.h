/* The experience buffer, and the online check of its rank condition. An entry is Y (N numbers)
 * followed by Theta. */
#ifndef IADP_PAPER_BUFFER_H
#define IADP_PAPER_BUFFER_H

#include "iadp/paper_settings.h"
#include "paper/spectrum.h"

typedef struct {
    const iadp_paper_settings *settings;
    size_t N, capacity, count;
    double *entries;   /* capacity x (N + 1) */
    size_t next;       /* the entry to be written, or challenged, next */
    int64_t skip;      /* samples until one is taken */
    size_t check_rest; /* periods between checks */
    size_t wait;       /* periods until the next */
    bool changed;      /* since the last check began */
    bool checking, on_trial;
    double *candidate; /* N + 1, while on trial */
    iadp_spectrum spectrum;
    iadp_singular_values checked;
} iadp_buffer;

/* `storage` has room for iadp_buffer_storage numbers. */
size_t iadp_buffer_storage(const iadp_paper_settings *settings);
void iadp_buffer_init(iadp_buffer *buffer, const iadp_paper_settings *settings, double period,
                      double *storage);
void iadp_buffer_clear(iadp_buffer *buffer);

/* Offers this period's entry, and does this period's share of the check. */
void iadp_buffer_offer(iadp_buffer *buffer, const double *entry);

#endif
