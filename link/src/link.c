/* The socket queues while it is disconnected, on purpose: that is how a `stop` outlives a short
 * break. Any command queued with it carries a token and a seq, by which the plant drops it. */
#include "iadp/link.h"

#include "keys.h"
#include "message.h"
#include "scheduling.h"
#include "socket.h"
#include "json/number.h"

#include <errno.h>
#include <inttypes.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>

enum {
    STOP_REPEAT_MS = 50,
    STOP_LINGER_MS = 250,
    /* Bounds one call's work, so that a flood cannot keep the caller from its emergency stop. */
    MOST_DROPS_A_CALL = 1000
};

struct iadp_link {
    iadp_socket socket;
    char endpoint[288];
    bool secure;
    iadp_link_keys keys;
    int number; /* names its I/O thread */
    uint64_t stale;

    char run[24], quoted_run[28];
    bool unacknowledged; /* a run was started, and no `stopped` has come */
    size_t n, m;
    bool has_sample;
    uint64_t seq;
    double t;
    int quiet_ms;
    iadp_message message;
};

static bool dial(iadp_link *link, iadp_error *error) {
    iadp_socket *socket = &link->socket;
    if (!iadp_socket_renew(socket, ZMQ_DEALER, link->endpoint, error)) {
        return false;
    }
    /* Quick enough to meet a simulator as it starts; slower where each try costs a handshake. */
    iadp_socket_set(socket, ZMQ_RECONNECT_IVL, link->secure ? 25 : 3);
    iadp_socket_set(socket, ZMQ_RECONNECT_IVL_MAX, 50);
    if (link->secure && !iadp_keys_secure_client(socket->handle, &link->keys, error)) {
        return false;
    }
    return zmq_connect(socket->handle, link->endpoint) == 0 ||
           iadp_fail(error, "cannot connect to %s: %s", link->endpoint, zmq_strerror(errno));
}

iadp_link *iadp_link_open(const char *endpoint, const iadp_link_keys *keys, iadp_error *error) {
    static atomic_uint opened;
    if (!iadp_endpoint_check(endpoint, error)) {
        return NULL;
    }
    iadp_link *link = calloc(1, sizeof *link);
    if (link == NULL) {
        iadp_fail(error, "there is not enough memory for a link");
        return NULL;
    }
    snprintf(link->endpoint, sizeof link->endpoint, "%s", endpoint);
    link->secure = keys != NULL;
    link->keys = keys ? *keys : link->keys;
    link->number = (int)(atomic_fetch_add(&opened, 1) % 99999) + 1;
    if (iadp_socket_init(&link->socket, error)) {
        zmq_ctx_set(link->socket.context, ZMQ_THREAD_NAME_PREFIX, link->number);
        if (dial(link, error)) {
            return link;
        }
    }
    iadp_link_close(link);
    return NULL;
}

void iadp_link_close(iadp_link *link) {
    if (link != NULL) {
        iadp_socket_finish(&link->socket, link->unacknowledged ? STOP_LINGER_MS : 0);
        explicit_bzero(&link->keys, sizeof link->keys);
        free(link);
    }
}

bool iadp_link_realtime(iadp_link *link, const iadp_realtime *settings, iadp_error *warning) {
    char name[32];
    snprintf(name, sizeof name, "%d/ZMQbg/IO", link->number);
    iadp_schedule_named_thread(name, settings);
    return iadp_realtime_apply(settings, warning);
}

/* Takes the message. libzmq gives up a connection for good after an oversized frame, and a full
 * queue holds only what is stale: either way, a new socket gets this message through. */
static bool send_json(iadp_link *link, cJSON *message) {
    iadp_error ignored;
    char *text = iadp_json_print(message);
    cJSON_Delete(message);
    bool sent = text != NULL &&
                (iadp_socket_send(&link->socket, text, strlen(text), 0) ||
                 (dial(link, &ignored) && iadp_socket_send(&link->socket, text, strlen(text), 0)));
    free(text);
    return sent;
}

static bool parse_frame(iadp_link *link, iadp_error *error) {
    zmq_msg_t *frame = &link->socket.frame;
    if (iadp_socket_discard_rest(&link->socket)) {
        return iadp_fail(error, "the plant sent a message of several frames; after the routing id, "
                                "send the JSON alone, with no empty frame");
    }
    return iadp_message_parse(zmq_msg_data(frame), zmq_msg_size(frame), &link->message, error) ||
           iadp_fail(error, "the plant's message is %s", error->message);
}

static void report_fault(const iadp_message *fault, iadp_error *error) {
    char text[sizeof error->message];
    iadp_span_decode(&fault->text, text, sizeof text);
    iadp_fail(error, "%s", text[0] ? text : "the plant reported a fault without a message");
}

static iadp_describe_result read_description(iadp_link *link, iadp_description *description,
                                             cJSON **message, iadp_error *error) {
    zmq_msg_t *frame = &link->socket.frame;
    cJSON *tree = iadp_json_parse(zmq_msg_data(frame), zmq_msg_size(frame), error);
    if (tree == NULL || !iadp_description_from_json(tree, description, error)) {
        cJSON_Delete(tree);
        iadp_fail(error, "the plant's description is not usable: %s", error->message);
        return IADP_DESCRIBE_INVALID;
    }
    if (message != NULL) {
        *message = tree;
    } else {
        cJSON_Delete(tree);
    }
    return IADP_DESCRIBED;
}

static iadp_describe_result give_up_describing(iadp_link *link, double timeout, iadp_error *error) {
    /* Otherwise a late answer could be taken for that of the next question. */
    if (!link->unacknowledged) {
        dial(link, error);
    }
    iadp_fail(error, "no plant answered at %s within %s s; check that it is running there%s",
              link->endpoint, iadp_show(timeout).text,
              link->secure ? ", that its public key is right, and that it allows this end's key"
                           : ", and whether it needs a key");
    return IADP_DESCRIBE_SILENT;
}

iadp_describe_result iadp_link_describe(iadp_link *link, const cJSON *options, double timeout,
                                        iadp_description *description, cJSON **message,
                                        iadp_error *error) {
    if (message != NULL) {
        *message = NULL;
    }
    cJSON *request = iadp_message_create("describe", NULL);
    if (cJSON_IsObject(options) && options->child != NULL) {
        cJSON_AddItemToObject(request, "options", cJSON_Duplicate(options, true));
    }
    send_json(link, request);
    double deadline = iadp_now() + timeout;
    do {
        if (!iadp_socket_receive(&link->socket, iadp_milliseconds(deadline - iadp_now(), 1000))) {
            continue;
        }
        if (!parse_frame(link, error)) {
            return IADP_DESCRIBE_INVALID;
        }
        if (link->message.type == IADP_MESSAGE_DESCRIPTION) {
            return read_description(link, description, message, error);
        }
        if (link->message.type == IADP_MESSAGE_FAULT && !link->message.has_run) {
            report_fault(&link->message, error);
            return IADP_DESCRIBE_REFUSED;
        }
    } while (iadp_now() < deadline);
    return give_up_describing(link, timeout, error);
}

bool iadp_link_start(iadp_link *link, const iadp_plant *plant, const iadp_start *start) {
    uint64_t token;
    if (getrandom(&token, sizeof token, GRND_NONBLOCK) != sizeof token) {
        token = (uint64_t)(1e9 * iadp_now()); /* early in a boot; it need only be new */
    }
    snprintf(link->run, sizeof link->run, "%016" PRIx64, token);
    snprintf(link->quoted_run, sizeof link->quoted_run, "\"%s\"", link->run);
    link->n = plant->n;
    link->m = plant->m;
    link->has_sample = false;
    link->quiet_ms = 0;
    link->unacknowledged = true;
    return send_json(link, iadp_start_to_json(start, link->run));
}

bool iadp_link_command(iadp_link *link, uint64_t seq, const double *u) {
    char text[IADP_ENCODED_CAPACITY];
    size_t length = iadp_encode_command(text, link->quoted_run, seq, u, link->m);
    return iadp_socket_send(&link->socket, text, length, 0);
}

static bool is_this_run(const iadp_link *link) {
    return link->run[0] != '\0' && strcmp(link->message.run, link->run) == 0;
}

static iadp_link_event take_sample(iadp_link *link, iadp_reading *reading, iadp_error *error) {
    const iadp_reading *fresh = &link->message.reading;
    if (!iadp_message_check_sample(&link->message, link->n, link->m, error)) {
        return IADP_LINK_BAD_SAMPLE;
    }
    if (link->has_sample && fresh->sample.t <= link->t) {
        iadp_fail(error, "the sample's t does not advance: %s follows %s",
                  iadp_show(fresh->sample.t).text, iadp_show(link->t).text);
        return IADP_LINK_BAD_SAMPLE;
    }
    link->has_sample = true;
    link->seq = fresh->seq;
    link->t = fresh->sample.t;
    link->quiet_ms = 0;
    *reading = *fresh;
    return IADP_LINK_SAMPLE;
}

static iadp_link_event judge_frame(iadp_link *link, iadp_reading *reading, iadp_error *error) {
    const iadp_message *message = &link->message;
    if (!parse_frame(link, error)) {
        return IADP_LINK_BAD_SAMPLE;
    }
    if (message->type == IADP_MESSAGE_FAULT && (is_this_run(link) || !message->has_run)) {
        report_fault(message, error);
        return IADP_LINK_FAULT;
    }
    if (message->type != IADP_MESSAGE_SAMPLE) {
        /* A repeated `stop` earns repeated answers, which are no fault of the plant's. */
        link->stale +=
            message->has_run && !is_this_run(link) && message->type != IADP_MESSAGE_STOPPED;
        return IADP_LINK_QUIET;
    }
    if (!is_this_run(link) ||
        (link->has_sample && message->has_seq && message->reading.seq <= link->seq)) {
        link->stale++;
        return IADP_LINK_QUIET;
    }
    return take_sample(link, reading, error);
}

/* libzmq reports a frame that it refused only by leaving the socket with nowhere to send. Asking
 * is a system call, so it waits for a silence longer than a fast loop's period. */
static bool was_cut_off(iadp_link *link, int waited_ms) {
    link->quiet_ms += waited_ms;
    if (link->quiet_ms < 10) {
        return false;
    }
    link->quiet_ms = 0;
    int events = 0;
    size_t size = sizeof events;
    return zmq_getsockopt(link->socket.handle, ZMQ_EVENTS, &events, &size) == 0 && events == 0;
}

iadp_link_event iadp_link_receive(iadp_link *link, int timeout_ms, iadp_reading *reading,
                                  iadp_error *error) {
    if (!iadp_socket_receive(&link->socket, timeout_ms)) {
        if (!was_cut_off(link, timeout_ms)) {
            return IADP_LINK_QUIET;
        }
        iadp_fail(error, "the plant sent an oversized message (the limit is 1 MiB) or broke "
                         "ZeroMQ's framing, and the connection was cut");
        return IADP_LINK_BAD_SAMPLE;
    }
    iadp_link_event event = judge_frame(link, reading, error);
    for (int drops = 0; event == IADP_LINK_QUIET && drops < MOST_DROPS_A_CALL &&
                        iadp_socket_receive(&link->socket, 0);
         drops++) {
        event = judge_frame(link, reading, error);
    }
    return event;
}

static bool await_stopped(iadp_link *link, double deadline) {
    do {
        iadp_error ignored;
        int wait_ms = iadp_milliseconds(deadline - iadp_now(), STOP_REPEAT_MS);
        if (iadp_socket_receive(&link->socket, wait_ms) && parse_frame(link, &ignored) &&
            link->message.type == IADP_MESSAGE_STOPPED && is_this_run(link)) {
            return true;
        }
    } while (iadp_now() < deadline);
    return false;
}

bool iadp_link_stop(iadp_link *link, double timeout) {
    double deadline = iadp_now() + timeout;
    while (link->unacknowledged) {
        send_json(link, iadp_message_create("stop", link->run));
        double repeat = iadp_now() + 1e-3 * STOP_REPEAT_MS;
        link->unacknowledged = !await_stopped(link, repeat < deadline ? repeat : deadline);
        if (iadp_now() >= deadline) {
            break;
        }
    }
    return !link->unacknowledged;
}

uint64_t iadp_link_stale_count(const iadp_link *link) {
    return link->stale;
}
