#include "worker/stepper.h"

#include "loop/loop.h"
#include "runs/spec.h"
#include "store/database.h"
#include "sweeps/wire.h"
#include "worker/sim_port.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <unistd.h>

enum {
    PARENT = STDIN_FILENO,
    SAMPLES_A_FLUSH = 1024,
    MIN_RING_BYTES = 256 << 10
};

/* The loop's own thread empties the ring between samples. So the loop never waits for room, and no
 * timeout can fault a run that gets little processor time. */
typedef struct {
    run_channel channel;
    run_controls controls;
    atomic_uint presses;
    wire_order stop_order; /* keeps the reason */
    text_buffer out;
    size_t samples;
} stepper;

static void send_out(text_buffer *out) {
    if (out->failed || !wire_send(PARENT, out->data, out->length)) {
        _exit(EXIT_FAILURE);
    }
    out->length = 0;
}

static void collect_records(stepper *self) {
    ring *records = self->channel.records;
    ring_record record;
    ring_open_batch(records);
    while (ring_next(records, &record)) {
        wire_add_frame(&self->out, &record);
    }
    ring_close_batch(records);
}

static void take_order(stepper *self) {
    wire_order order;
    if (recv(PARENT, &order, sizeof order, MSG_DONTWAIT) != sizeof order) {
        return;
    }
    if (order.kind == ORDER_EMERGENCY_STOP) {
        atomic_fetch_add(&self->presses, 1);
    } else {
        self->stop_order = order;
        controls_request_stop(&self->controls, self->stop_order.reason);
    }
}

static void between_samples(void *context) {
    stepper *self = context;
    if (self->samples++ % SAMPLES_A_FLUSH == 0 || ring_is_half_full(self->channel.records)) {
        collect_records(self);
        send_out(&self->out);
        take_order(self);
    }
}

static bool carry_out(stepper *self, const run_plan *plan, failure *why) {
    owned_controller owned;
    size_t largest = 0;
    if (plan_create_controller(plan, &owned)) {
        largest = loop_largest_record(owned.controller);
        /* Half of it holds whatever one period, and then the run's end, can add. */
        self->channel.records = ring_create(MIN_RING_BYTES + 16 * largest);
    }
    bool has_memory = self->channel.records != NULL;
    if (has_memory) {
        wire_add_frame(&self->out, &(ring_record){FRAME_BEGIN, sizeof largest, &largest});
        sim_plant plant = {.model = cJSON_GetStringValue(iadp_json_member(plan->spec, "plant")),
                           .between_samples = between_samples,
                           .context = self};
        loop_run(&(loop_setup){.plan = plan,
                               .controller = owned.controller,
                               .port = port_over_sim(&plant),
                               .controls = &self->controls,
                               .channel = &self->channel});
        collect_records(self);
    }
    ring_destroy(self->channel.records);
    plan_destroy_controller(&owned);
    return has_memory || fail_out_of_memory(why);
}

static void serve_run(sqlite3 *db, int64_t run) {
    /* There is no store here to wake. */
    stepper self = {.channel = {.wake_fd = -1, .has_woken = true}};
    controls_init(&self.controls, &self.presses);
    failure why = {0};
    run_plan *plan = spec_plan_of_run(db, run, &why);
    run_ending ending =
        plan != NULL && carry_out(&self, plan, &why)
            ? self.channel.ending
            : (run_ending){.state = RUN_FAULTED, .fault = IADP_FAULT_STORAGE, .cause = why.error};
    wire_add_frame(&self.out, &(ring_record){FRAME_END, sizeof ending, &ending});
    send_out(&self.out);
    text_free(&self.out);
    plan_destroy(plan);
    controls_destroy(&self.controls);
}

bool stepper_serve(const char *parent_version, const char *database, failure *why) {
    /* If the parent died before this, its socket is closed, which ends this process too. */
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    /* systemd and Slurm signal every process at once, but it is for the parent to end the runs. */
    signal(SIGTERM, SIG_IGN);
    signal(SIGINT, SIG_IGN);
    if (strcmp(parent_version, IADP_VERSION) != 0) {
        return fail_as(why, FAILURE_INTERNAL,
                       "This is release %s, and its parent is %s. Restart that.", IADP_VERSION,
                       parent_version);
    }
    sqlite3 *db = database_open_reader(database, why);
    if (db == NULL) {
        return false;
    }
    wire_order order;
    while (recv(PARENT, &order, sizeof order, MSG_WAITALL) == sizeof order) {
        if (order.kind == ORDER_RUN) {
            serve_run(db, order.run);
        }
    }
    sqlite3_close(db);
    return true;
}
