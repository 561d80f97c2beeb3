/* A motor with one encoder, served with the C kit. The motor here is a stand-in, so that the
 * example runs anywhere: put your driver's calls into read_motor and write_motor. */
#include "iadp/protocol.h"
#include "iadp/rig.h"

#include <math.h>

typedef struct {
    double angle, speed, volts, time;
} motor;

static void let_time_pass(motor *self) {
    const double lag = 0.08; /* s */
    double now = iadp_now();
    double final_speed = 20 * self->volts;
    double settled = 1 - exp((self->time - now) / lag);
    self->angle += final_speed * (now - self->time) + (self->speed - final_speed) * lag * settled;
    self->speed += (final_speed - self->speed) * settled;
    self->time = now;
}

static bool read_motor(void *user, double *x, iadp_error *error) {
    (void)error;
    motor *self = user;
    let_time_pass(self);
    x[0] = self->angle;
    return true;
}

static bool write_motor(void *user, const double *u, iadp_error *error) {
    (void)error;
    motor *self = user;
    let_time_pass(self);
    self->volts = u[0];
    return true;
}

int main(int argc, char **argv) {
    motor stand_in = {.angle = 1};
    const iadp_rig rig = {
        .name = "example-motor",
        .period = 0.005,
        .states = {{.name = "angle", .unit = "rad", .wrap = true},
                   {.name = "speed", .unit = "rad/s", .min = -80, .max = 80, .rate_of = "angle"}},
        .inputs = {{.name = "voltage", .unit = "V", .min = -3, .max = 3, .safe = 0}},
        .user = &stand_in,
        .read = read_motor,
        .write = write_motor,
    };
    return iadp_rig_main(&rig, argc, argv);
}
