#include "worker/sim_port.h"

static bool stop(void *self) {
    sim_plant *plant = self;
    iadp_sim_destroy(plant->sim);
    plant->sim = NULL;
    return true;
}

/* A refusal comes as a fault in place of the first sample, as it does over the wire. */
static bool start(void *self, const iadp_plant *limits, const iadp_start *message) {
    sim_plant *plant = self;
    plant->has_read = false;
    plant->sim = iadp_sim_create(plant->model, message->options, &plant->error);
    if (plant->sim != NULL && iadp_sim_start(plant->sim, message, &plant->error)) {
        iadp_sim_write(plant->sim, limits->u_safe);
    } else {
        stop(plant);
    }
    return true;
}

static iadp_link_event receive(void *self, int timeout_ms, iadp_reading *reading,
                               iadp_error *error) {
    (void)timeout_ms;
    sim_plant *plant = self;
    if (plant->sim == NULL) {
        *error = plant->error;
        return IADP_LINK_FAULT;
    }
    plant->between_samples(plant->context);
    do {
        if (plant->has_read && !iadp_sim_advance(plant->sim, error)) {
            return IADP_LINK_FAULT;
        }
        plant->has_read = true;
    } while (!iadp_sim_read(plant->sim, reading));
    return IADP_LINK_SAMPLE;
}

static bool command(void *self, uint64_t seq, const double *u) {
    (void)seq;
    iadp_sim_write(((sim_plant *)self)->sim, u);
    return true;
}

plant_port port_over_sim(sim_plant *plant) {
    return (plant_port){
        .self = plant, .start = start, .receive = receive, .command = command, .stop = stop};
}
