/* Where the loop's samples come from and its commands go. The calls mean what they do in link.h. */
#ifndef SERVER_LOOP_PORT_H
#define SERVER_LOOP_PORT_H

#include "iadp/link.h"

typedef struct {
    void *self;
    bool (*start)(void *self, const iadp_plant *plant, const iadp_start *start);
    iadp_link_event (*receive)(void *self, int timeout_ms, iadp_reading *reading,
                               iadp_error *error);
    bool (*command)(void *self, uint64_t seq, const double *u);
    bool (*stop)(void *self);
    uint64_t (*stale_count)(const void *self); /* or NULL */
    void (*give_way)(void);                    /* to the transport's own thread; or NULL */
} plant_port;

/* A plant across ZeroMQ. The link stays the caller's. */
plant_port port_over_link(iadp_link *link);

#endif
