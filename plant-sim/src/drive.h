/* The drive limits a command and delays it. What it puts out is what a sample reports as `u`. */
#ifndef IADP_SIM_DRIVE_H
#define IADP_SIM_DRIVE_H

#include "iadp/plant.h"

/* An input over one period: `before` until `fraction` of it has passed, and `after` from then. */
typedef struct {
    double fraction;
    double before[IADP_MAX_INPUTS], after[IADP_MAX_INPUTS];
} sim_profile;

typedef struct {
    const iadp_plant *plant;
    sim_profile present;
    sim_profile *history; /* a ring of the periods that have ended; the owner's memory */
    size_t length, newest;
} sim_drive;

/* As if the safe inputs had always been in force. */
void sim_drive_start(sim_drive *drive);
void sim_drive_write(sim_drive *drive, const double *u, double fraction);
void sim_drive_end_period(sim_drive *drive);

/* The command `delay` (less than `length`) periods before the one that has just ended. */
const sim_profile *sim_drive_delayed(const sim_drive *drive, size_t delay);

/* The mean of input j from the period's start until `until`, which is not before `fraction`. */
double sim_profile_mean(const sim_profile *profile, size_t j, double until);

#endif
