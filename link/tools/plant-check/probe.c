#include "probe.h"

#include "keys.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A plant's text must not steer the terminal. */
static void print_line(const char *label, const char *text) {
    fputs(label, stdout);
    for (; *text != '\0'; text++) {
        putchar((unsigned char)*text < 0x20 || *text == 0x7F ? '?' : *text);
    }
    putchar('\n');
    fflush(stdout);
}

bool report(checkup *check, bool passed, const char *what, const iadp_error *problem,
            const char *remedy) {
    print_line(passed ? "  ok    " : "  FAIL  ", what);
    if (!passed) {
        check->failures++;
        print_line("        Found: ", problem->message);
        print_line("        Fix: ", remedy);
    }
    return passed;
}

bool advise(checkup *check, bool passed, const char *what, const char *remedy) {
    print_line(passed ? "  ok    " : "  WARN  ", what);
    if (!passed) {
        check->warnings++;
        print_line("        Fix: ", remedy);
    }
    return passed;
}

bool probe_open(probe *self, const checkup *check, iadp_clock clock) {
    const iadp_plant *plant = &check->description.plant;
    double watchdog = fmax(check->watchdog, (clock == IADP_REALTIME ? 5 : 2) * plant->period);
    *self = (probe){.plant = plant, .start = {clock, plant->period, watchdog, .seed = 1}};
    iadp_socket *socket = &self->socket;
    return iadp_socket_init(socket, &self->problem) &&
           iadp_socket_renew(socket, ZMQ_DEALER, check->endpoint, &self->problem) &&
           (!check->keys || iadp_keys_secure_client(socket->handle, check->keys, &self->problem)) &&
           (zmq_connect(socket->handle, check->endpoint) == 0 ||
            iadp_fail(&self->problem, "cannot connect: %s", zmq_strerror(errno)));
}

void probe_close(probe *self) {
    if (self->run[0] != '\0') {
        probe_stop(self);
    }
    iadp_socket_finish(&self->socket, 100);
}

double probe_patience(const probe *self) {
    return 2 * self->start.watchdog;
}

void probe_send(probe *self, cJSON *message) {
    cJSON_AddStringToObject(message, "sent_by", "iadp-plant-check");
    char *text = iadp_json_print(message);
    if (text != NULL) {
        iadp_socket_send(&self->socket, text, strlen(text), 0);
    }
    free(text);
    cJSON_Delete(message);
}

void probe_start(probe *self) {
    snprintf(self->run, sizeof self->run, "check-%d-%.0f", getpid(), 1e9 * iadp_now());
    self->has_sample = false;
    probe_send(self, iadp_start_to_json(&self->start, self->run));
}

void probe_command(probe *self, const char *run, uint64_t seq) {
    cJSON *command = iadp_message_create("command", run);
    cJSON_AddNumberToObject(command, "seq", (double)seq);
    cJSON_AddItemToObject(command, "u", iadp_json_vector(self->plant->u_safe, self->plant->m));
    probe_send(self, command);
}

static bool is_ours(const probe *self) {
    return strcmp(self->message.run, self->run) == 0;
}

bool probe_hear(probe *self, double deadline) {
    iadp_message *message = &self->message;
    zmq_msg_t *frame = &self->socket.frame;
    message->type = IADP_MESSAGE_OTHER;
    while (!iadp_socket_receive_until(&self->socket, deadline)) {
        if (iadp_now() >= deadline) {
            return iadp_fail(&self->problem, "nothing came in time");
        }
    }
    self->heard_at = iadp_now();
    if (iadp_socket_discard_rest(&self->socket)) {
        return iadp_fail(&self->problem, "a message has several frames");
    }
    if (!iadp_message_parse(zmq_msg_data(frame), zmq_msg_size(frame), message, &self->problem)) {
        return iadp_fail(&self->problem, "a message is %s", self->problem.message);
    }
    if (message->type != IADP_MESSAGE_SAMPLE || !is_ours(self)) {
        return true;
    }
    if (!iadp_message_check_sample(message, self->plant->n, self->plant->m, &self->problem)) {
        return false;
    }
    if (self->has_sample && message->reading.seq <= self->seq) {
        return iadp_fail(&self->problem, "seq %" PRIu64 " follows seq %" PRIu64,
                         message->reading.seq, self->seq);
    }
    self->has_sample = true;
    self->seq = message->reading.seq;
    return true;
}

bool probe_expect(probe *self, iadp_message_type type, double timeout) {
    double deadline = iadp_now() + timeout;
    bool mislabelled = false;
    while (probe_hear(self, deadline)) {
        const iadp_message *message = &self->message;
        if (message->type == type && (type == IADP_MESSAGE_DESCRIPTION || is_ours(self))) {
            return true;
        }
        if (message->type == IADP_MESSAGE_FAULT && (is_ours(self) || !message->has_run)) {
            char text[256];
            iadp_span_decode(&message->text, text, sizeof text);
            return iadp_fail(&self->problem, "the plant sent a fault%s: %s",
                             message->has_run ? "" : " without the run's token", text);
        }
        mislabelled |= message->type == type;
        if (self->heard_at >= deadline) {
            iadp_fail(&self->problem, "only other messages came");
            break;
        }
    }
    if (mislabelled) {
        iadp_fail(&self->problem, "the answer lacks the token that `start` gave as `run`");
    }
    return false;
}

bool probe_step(probe *self) {
    probe_command(self, self->run, self->seq);
    return probe_expect(self, IADP_MESSAGE_SAMPLE, probe_patience(self));
}

bool probe_stop(probe *self) {
    probe_send(self, iadp_message_create("stop", self->run));
    bool stopped = probe_expect(self, IADP_MESSAGE_STOPPED, probe_patience(self));
    self->run[0] = '\0';
    return stopped;
}
