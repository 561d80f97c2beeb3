/* A wheel that turns at 20 rad/s, on the C kit; traced_rig.py is its twin. It prints each write,
 * and an input above 1.5 sets off the mishap that $MISHAP names. */
#include "iadp/protocol.h"
#include "iadp/rig.h"

#include <locale.h>
#include <math.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static atomic_bool provoked;

static bool suffers(const char *mishap) {
    const char *chosen = getenv("MISHAP");
    return chosen != NULL && strcmp(chosen, mishap) == 0 && provoked;
}

static bool read_wheel(void *user, double *x, iadp_error *error) {
    (void)user;
    if (suffers("hang")) {
        sleep(60);
    } else if (suffers("crash")) {
        raise(SIGABRT);
    } else if (suffers("exit")) {
        exit(3);
    }
    x[0] = suffers("nan") ? NAN : 20 * iadp_now();
    return !suffers("fail") || iadp_fail(error, "encoder unplugged");
}

static bool write_wheel(void *user, const double *u, iadp_error *error) {
    (void)user;
    if (suffers("jam")) {
        return iadp_fail(error, "drive jammed");
    }
    provoked = u[0] > 1.5;
    printf("%.0f\n", 1000 * u[0]);
    fflush(stdout);
    return true;
}

int main(int argc, char **argv) {
    if (setlocale(LC_NUMERIC, "") == NULL) {
        return 4;
    }
    const iadp_rig rig = {
        .name = "wheel",
        .period = 0.005,
        .states = {{.name = "angle", .unit = "rad", .wrap = true},
                   {.name = "rate", .unit = "rad/s", .min = -500, .max = 500, .rate_of = "angle"}},
        .inputs = {{.name = "torque", .unit = "N m", .min = -2, .max = 2, .safe = 0.25}},
        .read = read_wheel,
        .write = write_wheel,
    };
    return iadp_rig_main(&rig, argc, argv);
}
