/* A device, as its own files see it. device.c handles messages; run.c keeps a run's clock. */
#ifndef IADP_LINK_DEVICE_INTERNAL_H
#define IADP_LINK_DEVICE_INTERNAL_H

#include "device/actuator.h"
#include "device/listener.h"
#include "message.h"

#include <stdatomic.h>

/* Instants are on the clock of iadp_now. */
typedef struct {
    bool active;
    char token[IADP_TOKEN_CAPACITY];
    char quoted[IADP_QUOTED_CAPACITY];
    iadp_peer peer;
    iadp_plant plant;
    iadp_start start;
    double began;
    double due;      /* of the next sample; INFINITY while lockstep awaits a command */
    double deadline; /* of the watchdog */
    uint64_t seq;    /* periods since the start */
    uint64_t sent;   /* the seq of the last sample sent */
    double sent_at;
    uint64_t fresh_from; /* the least seq that a command may still carry */
    double held[IADP_MAX_INPUTS];
    double mean[IADP_MAX_INPUTS]; /* over this period, if nothing more is written */
    uint64_t late;
    double round_trip; /* NAN once it has been reported */
    uint64_t dropped;  /* messages */
} iadp_device_run_state;

struct iadp_device {
    iadp_driver driver;
    iadp_listener listener;
    iadp_actuator actuator;
    atomic_bool interrupted;
    iadp_device_run_state run;
};

void iadp_device_notify(const iadp_device *device, iadp_device_event event, const char *text);

/* `run` may be NULL. */
void iadp_device_send_fault(iadp_device *device, const iadp_peer *peer, const char *run,
                            const char *text);

/* Begins a run that the driver has accepted, and sends sample 0. */
void iadp_run_begin(iadp_device *device, const iadp_peer *peer, const char *token,
                    const iadp_plant *plant, const iadp_start *start);

/* These three need an active run. */
void iadp_run_command(iadp_device *device, const iadp_peer *peer, const iadp_message *command,
                      double now);
void iadp_run_tick(iadp_device *device, double now);
void iadp_run_check_watchdog(iadp_device *device, double now);

/* Writes the safe inputs, ends the run and tells its controller why. */
void iadp_run_fault(iadp_device *device, const char *cause);

#endif
