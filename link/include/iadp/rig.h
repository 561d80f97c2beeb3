/* The short way to serve hardware from C: describe it in a table, give read and write, and call
 * iadp_rig_main. The watchdog and the rest come from iadp/device.h. */
#ifndef IADP_RIG_H
#define IADP_RIG_H

#include "iadp/error.h"
#include "iadp/plant.h"

typedef struct {
    const char *name; /* NULL ends the list */
    const char *unit;
    double min, max;     /* trip limits; both 0 for none, or one of them infinite */
    bool wrap;           /* an angle, which is brought within +-pi */
    const char *rate_of; /* the measured state whose rate this is, derived by the kit; or NULL */
} iadp_rig_state;

typedef struct {
    const char *name; /* NULL ends the list */
    const char *unit;
    double min, max, safe;
} iadp_rig_input;

typedef struct {
    const char *name;
    double period;      /* s, the shortest that the rig can keep */
    double rate_filter; /* s, the time constant of a low-pass filter on derived rates; or 0 */
    iadp_rig_state states[IADP_MAX_STATES];
    iadp_rig_input inputs[IADP_MAX_INPUTS];

    /* A callback fails with `return iadp_fail(error, ...)`, which ends the run safely. */
    void *user;
    /* Sets x[i] for each state that is not derived. */
    bool (*read)(void *user, double *x, iadp_error *error);
    /* If `read` is stuck when the watchdog runs out, another thread writes the safe inputs. */
    bool (*write)(void *user, const double *u, iadp_error *error);
    /* Optional: puts the rig at its initial state before each run, which allows attempts. */
    bool (*reset)(void *user, iadp_error *error);
} iadp_rig;

/* Reads the command line (see --help), serves the rig in real time until it is told to end, and
 * returns the exit status. It logs to stderr. */
int iadp_rig_main(const iadp_rig *rig, int argc, char **argv);

#endif
