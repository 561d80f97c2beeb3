/* iadp-plant-sim: one simulated plant, as its own process. */
#include "arguments.h"
#include "driver.h"
#include "lifetime.h"
#include "listing.h"
#include "mjcf.h"

#include <stdlib.h>

enum {
    EXIT_USAGE = 2
};

static bool use_model(const sim_model *model, const sim_arguments *arguments, iadp_error *error) {
    sim_service service = {
        .model = model, .defaults = arguments->defaults, .quiet = arguments->quiet};
    bool done = sim_service_open(&service, arguments->trace, error);
    if (done && arguments->list) {
        sim_print_options(service.described_options);
    } else if (done) {
        const iadp_driver driver = sim_service_driver(&service);
        done = sim_serve(&driver, &arguments->device, arguments->parent, error);
    }
    sim_service_close(&service);
    return done;
}

static bool run(const sim_arguments *arguments, iadp_error *error) {
    if (arguments->help) {
        sim_print_usage();
        return true;
    }
    if (arguments->version) {
        puts("iadp-plant-sim " IADP_VERSION);
        return true;
    }
    if (arguments->mjcf != NULL) {
        sim_mjcf *mjcf = sim_mjcf_load(arguments->mjcf, error);
        const bool done = mjcf != NULL && use_model(sim_mjcf_model(mjcf), arguments, error);
        sim_mjcf_destroy(mjcf);
        return done;
    }
    if (arguments->model != NULL) {
        const sim_model *model = sim_find_model(arguments->model, error);
        return model != NULL && use_model(model, arguments, error);
    }
    sim_print_models();
    return true;
}

int main(int argc, char **argv) {
    sim_arguments arguments;
    iadp_error error;
    int status = EXIT_SUCCESS;
    if (!sim_arguments_read(argc, argv, &arguments, &error)) {
        fprintf(stderr, "iadp-plant-sim: %s\nTry iadp-plant-sim --help.\n", error.message);
        status = EXIT_USAGE;
    } else if (!run(&arguments, &error)) {
        fprintf(stderr, "iadp-plant-sim: %s\n", error.message);
        status = EXIT_FAILURE;
    }
    cJSON_Delete(arguments.defaults);
    return status;
}
