#include "sweeps/worker_process.h"

#include "common/clock.h"
#include "common/priority.h"
#include "iadp/protocol.h"
#include "runs/child.h"
#include "sweeps/sweep_table.h"
#include "sweeps/wire.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum {
    POLL_MS = 20,
    READ_BYTES = 128 << 10
};

/* In s. A worker that has not obeyed an order to stop by then is frozen or starved, and is killed.
 */
static const double STOP_GRACE = 2.0;
static const double FULL_CHANNEL_PAUSE = 1e-3;

typedef struct {
    worker_process *worker;
    int64_t run;
    const run_controls *controls;
    run_channel *channel;
    double told_to_stop; /* when; or 0 */
    bool is_over, was_ended_by_worker;
    run_ending ending;
} relay;

static bool start_process(worker_process *worker, failure *why) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) {
        return fail_as(why, FAILURE_INTERNAL, "Cannot make a socket for a worker: %s.",
                       strerror(errno));
    }
    const char *const arguments[] = {"iadp-worker", "--child-of", IADP_VERSION, worker->database,
                                     NULL};
    worker->process = child_start_with_input(arguments, ends[1], why);
    worker->socket = ends[0];
    close(ends[1]);
    if (worker->process == 0) {
        close(ends[0]);
    } else if (worker->gives_way) {
        priority_lower(worker->process);
    }
    return worker->process != 0;
}

void worker_end(worker_process *worker) {
    if (worker->process != 0) {
        close(worker->socket);
        child_end(worker->process);
    }
    free(worker->inbox);
    worker->process = 0;
    worker->inbox = NULL;
    worker->inbox_length = worker->inbox_capacity = 0;
}

static void give_up(relay *self, iadp_fault fault, const char *message) {
    self->is_over = true;
    self->ending =
        (run_ending){.state = fault == IADP_FAULT_NONE ? RUN_STOPPED : RUN_FAULTED, .fault = fault};
    iadp_fail(&self->ending.cause, "%s", message);
}

static void pass_on_orders(relay *self) {
    const char *failure_to_store = self->channel != NULL ? channel_failure(self->channel) : NULL;
    bool emergency = controls_emergency(self->controls);
    const char *reason =
        emergency ? "The emergency stop was pressed." : controls_stop_reason(self->controls);
    if (failure_to_store != NULL) {
        give_up(self, IADP_FAULT_STORAGE, failure_to_store);
    } else if (reason != NULL && self->told_to_stop == 0) {
        wire_order order = {.kind = emergency ? ORDER_EMERGENCY_STOP : ORDER_STOP};
        snprintf(order.reason, sizeof order.reason, "%s", reason);
        wire_send(self->worker->socket, &order, sizeof order);
        self->told_to_stop = iadp_now();
    } else if (reason != NULL && iadp_now() > self->told_to_stop + STOP_GRACE) {
        give_up(self, emergency ? IADP_FAULT_EMERGENCY_STOP : IADP_FAULT_NONE, reason);
    }
}

static void open_channel(relay *self, const ring_record *frame) {
    size_t largest = 0;
    memcpy(&largest, frame->data, sizeof largest);
    /* A ring holds four of its largest record. A long one lets a commit take more at once. */
    size_t wanted = self->worker->ring_bytes / 4;
    self->channel =
        store_open_channel(self->worker->store, self->run, largest > wanted ? largest : wanted);
    if (self->channel == NULL) {
        give_up(self, IADP_FAULT_STORAGE, "There was not enough memory to store the run.");
    }
}

static void take_frame(relay *self, const ring_record *frame) {
    if (frame->kind == FRAME_BEGIN) {
        open_channel(self, frame);
    } else if (frame->kind == FRAME_END) {
        memcpy(&self->ending, frame->data, sizeof self->ending);
        self->is_over = self->was_ended_by_worker = true;
    } else {
        /* Unlike a plant, a worker can wait for the store for as long as it takes. */
        while (!self->is_over && !wire_deliver(frame, self->channel)) {
            clock_sleep(FULL_CHANNEL_PAUSE);
            pass_on_orders(self);
        }
    }
}

static void take_frames(relay *self) {
    worker_process *worker = self->worker;
    size_t taken = 0;
    while (!self->is_over) {
        ring_record frame;
        size_t length =
            wire_next_frame(worker->inbox + taken, worker->inbox_length - taken, &frame);
        if (length == 0) {
            break;
        }
        take_frame(self, &frame);
        taken += length;
    }
    worker->inbox_length -= taken;
    memmove(worker->inbox, worker->inbox + taken, worker->inbox_length);
}

static bool make_room(worker_process *worker) {
    if (worker->inbox_length == worker->inbox_capacity) {
        char *inbox = realloc(worker->inbox, worker->inbox_capacity + READ_BYTES);
        if (inbox == NULL) {
            return false;
        }
        worker->inbox = inbox;
        worker->inbox_capacity += READ_BYTES;
    }
    return true;
}

static void receive(relay *self) {
    worker_process *worker = self->worker;
    if (poll(&(struct pollfd){.fd = worker->socket, .events = POLLIN}, 1, POLL_MS) <= 0) {
        return;
    }
    ssize_t count = make_room(worker) ? read(worker->socket, worker->inbox + worker->inbox_length,
                                             worker->inbox_capacity - worker->inbox_length)
                                      : 0;
    if (count > 0) {
        worker->inbox_length += (size_t)count;
        take_frames(self);
    } else {
        give_up(self, IADP_FAULT_LINK_LOST,
                "The worker process that ran this simulation crashed or was killed.");
    }
}

static void store_ending(const relay *self) {
    if (self->channel != NULL) {
        channel_end(self->channel, &self->ending);
    }
    if (self->channel == NULL || !self->was_ended_by_worker) {
        failure ignored = {0}; /* the next claim meets the same trouble, and ends the sweep */
        sweep_table_end_run(self->worker->store, self->run, &self->ending, &ignored);
    }
}

run_ending worker_run(worker_process *worker, int64_t run, const run_controls *controls) {
    relay self = {.worker = worker, .run = run, .controls = controls};
    failure why = {0};
    if (worker->process != 0 || start_process(worker, &why)) {
        wire_send(worker->socket, &(wire_order){.kind = ORDER_RUN, .run = run}, sizeof(wire_order));
    } else {
        give_up(&self, IADP_FAULT_LINK_LOST, why.error.message);
    }
    while (!self.is_over) {
        if (worker->gives_way) {
            priority_review(worker->process);
        }
        receive(&self);
        if (!self.is_over) {
            pass_on_orders(&self);
        }
    }
    store_ending(&self);
    if (!self.was_ended_by_worker && worker->process != 0) {
        kill(worker->process, SIGKILL);
        worker_end(worker);
    }
    return self.ending;
}
