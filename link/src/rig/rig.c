#include "rig/program.h"

#include "socket.h"

#include <stdio.h>
#include <string.h>

typedef struct {
    const iadp_rig *rig;
    iadp_description description;
    iadp_rates rates;
} adapter;

static bool describe(void *user, const cJSON *options, iadp_description *description, cJSON *extra,
                     iadp_error *error) {
    (void)extra;
    *description = ((const adapter *)user)->description;
    return iadp_rig_refuse_options(options, error);
}

static iadp_read_result read_rig(void *user, iadp_reading *reading, iadp_error *error) {
    adapter *self = user;
    double before = iadp_now();
    if (!self->rig->read(self->rig->user, reading->sample.x, error)) {
        return IADP_READ_FAILED;
    }
    iadp_rates_update(&self->rates, (before + iadp_now()) / 2, reading->sample.x);
    return IADP_READ_OK;
}

static bool write_rig(void *user, const double *u, iadp_error *error) {
    const iadp_rig *rig = ((const adapter *)user)->rig;
    return rig->write(rig->user, u, error);
}

static bool start_rig(void *user, const iadp_start *start, iadp_error *error) {
    adapter *self = user;
    if (self->rig->reset != NULL && !self->rig->reset(self->rig->user, error)) {
        /* It may have failed with a motor running. */
        write_rig(self, self->description.plant.u_safe, &(iadp_error){0});
        return false;
    }
    if (!iadp_rates_restart(&self->rates, start->period)) {
        return true;
    }
    /* A reading one period early gives the first sample its rates. */
    iadp_reading early = {0};
    if (!write_rig(self, self->description.plant.u_safe, error) ||
        read_rig(self, &early, error) != IADP_READ_OK) {
        return false;
    }
    struct timespec period = iadp_timespec(start->period);
    nanosleep(&period, NULL);
    return true;
}

int iadp_rig_main(const iadp_rig *rig, int argc, char **argv) {
    iadp_error error;
    iadp_device_options options = {.bind = iadp_rig_default_bind};
    for (int i = 1, taken = 0; i < argc; i += taken) {
        if (strcmp(argv[i], "--help") == 0) {
            printf("Usage: %s [OPTION]...\nServes a rig to iadp-server, by default at %s.\n\n%s",
                   argv[0], iadp_rig_default_bind, iadp_device_usage);
            return 0;
        }
        taken = iadp_device_option(argc, argv, i, &options, &error);
        if (taken <= 0) {
            fprintf(stderr, "%s: %s%s; see --help\n", argv[0], taken ? "" : "unknown option ",
                    taken ? error.message : argv[i]);
            return 2;
        }
    }
    adapter self = {.rig = rig};
    const iadp_driver driver = {.user = &self,
                                .describe = describe,
                                .read = rig->read ? read_rig : NULL,
                                .write = rig->write ? write_rig : NULL,
                                .start = start_rig,
                                .notice = iadp_rig_log};
    if (!iadp_rig_describe(rig, &self.description, &self.rates, &error) ||
        !iadp_device_run(&driver, &options, &error)) {
        fprintf(stderr, "%s: %s\n", argv[0], error.message);
        return 1;
    }
    return 0;
}
