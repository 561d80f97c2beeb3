#include "drive.h"

#include <math.h>
#include <string.h>

void sim_drive_start(sim_drive *drive) {
    drive->present = (sim_profile){0};
    memcpy(drive->present.after, drive->plant->u_safe, sizeof drive->present.after);
    for (size_t k = 0; k < drive->length; k++) {
        drive->history[k] = drive->present;
    }
    drive->newest = 0;
}

double sim_profile_mean(const sim_profile *profile, size_t j, double until) {
    if (profile->fraction == 0) {
        return profile->after[j];
    }
    const double share = profile->fraction / until;
    return profile->after[j] + share * (profile->before[j] - profile->after[j]);
}

static double clamp(double value, double low, double high) {
    if (value < low) {
        return low;
    }
    return value > high ? high : value;
}

void sim_drive_write(sim_drive *drive, const double *u, double fraction) {
    const iadp_plant *plant = drive->plant;
    sim_profile *present = &drive->present;
    fraction = clamp(isnan(fraction) ? 0 : fraction, present->fraction, 1);
    for (size_t j = 0; j < plant->m; j++) {
        /* Earlier commands within this period merge into their mean. */
        present->before[j] = sim_profile_mean(present, j, fraction);
        present->after[j] =
            isnan(u[j]) ? plant->u_safe[j] : clamp(u[j], plant->u_min[j], plant->u_max[j]);
    }
    present->fraction = fraction;
}

void sim_drive_end_period(sim_drive *drive) {
    drive->newest = drive->newest + 1 == drive->length ? 0 : drive->newest + 1;
    drive->history[drive->newest] = drive->present;
    drive->present.fraction = 0;
}

const sim_profile *sim_drive_delayed(const sim_drive *drive, size_t delay) {
    const size_t lap = delay > drive->newest ? drive->length : 0;
    return &drive->history[drive->newest + lap - delay];
}
