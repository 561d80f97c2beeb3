/* A plant that measures its controller: iadp-bench-plant MODEL OPTIONS COUNT.
 *
 * It binds a free TCP port on loopback and prints it. In real time it sends COUNT samples, times
 * each from just before sending to just after the answer, and prints the times as JSON. Only bare
 * ZeroMQ calls lie between the two readings of the clock. In lockstep it keeps many samples in
 * flight, which is the quickest way to put a very long run through a server. */
#include "iadp/sim.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <zmq.h>

enum {
    SAMPLES_IN_FLIGHT = 400
};

typedef struct {
    void *socket;
    char peer[256];
    int peer_size;
    char frame[8192];
    iadp_sim *sim;
    char run[64];
    double period;
} bench_plant;

static void send_text(bench_plant *plant, const char *text) {
    zmq_send(plant->socket, plant->peer, (size_t)plant->peer_size, ZMQ_SNDMORE);
    zmq_send(plant->socket, text, strlen(text), 0);
}

static void receive_text(bench_plant *plant) {
    plant->peer_size = zmq_recv(plant->socket, plant->peer, sizeof plant->peer, 0);
    int size = zmq_recv(plant->socket, plant->frame, sizeof plant->frame - 1, 0);
    plant->frame[size > 0 && size < (int)sizeof plant->frame ? size : 0] = '\0';
}

static char *put_list(char *at, const char *opening, const double *values, size_t count) {
    at = stpcpy(at, opening);
    for (size_t i = 0; i < count; i++) {
        at += iadp_format_number(values[i], at);
        *at++ = i + 1 < count ? ',' : ']';
    }
    return at;
}

static void next_sample(bench_plant *plant, char *text) {
    const iadp_plant *shape = &iadp_sim_description(plant->sim)->plant;
    iadp_reading reading;
    iadp_sim_read(plant->sim, &reading);
    text +=
        snprintf(text, 160, "{\"type\":\"sample\",\"run\":\"%s\",\"seq\":%llu,\"t\":", plant->run,
                 (unsigned long long)reading.seq);
    text += iadp_format_number(reading.sample.t, text);
    text = put_list(text, ",\"x\":[", reading.sample.x, shape->n);
    text = put_list(text, ",\"u\":[", reading.sample.u, shape->m);
    memcpy(text, "}", 2);
}

/* Applies the frame's command and advances a period. False if the frame is a stop instead. */
static bool apply_answer(bench_plant *plant) {
    const char *input = strstr(plant->frame, "\"u\":[");
    if (input == NULL) {
        return false;
    }
    iadp_error error;
    double u[IADP_MAX_INPUTS] = {strtod(input + 5, NULL)};
    iadp_sim_write(plant->sim, u);
    return iadp_sim_advance(plant->sim, &error);
}

static void sleep_until(double when) {
    struct timespec until = {(time_t)when, (long)((when - floor(when)) * 1e9)};
    clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL);
}

/* A command is late if it comes after its period's end; so is that of each period it overran. */
static void time_answers(bench_plant *plant, long count) {
    cJSON *times = cJSON_CreateArray();
    char text[2048];
    long late = 0;
    long periods = 0;
    double tick = iadp_now();
    for (long i = 0; i < count; i++) {
        next_sample(plant, text);
        sleep_until(tick);
        double sent = iadp_now();
        send_text(plant, text);
        receive_text(plant);
        double answered = iadp_now();
        if (!apply_answer(plant)) {
            break;
        }
        cJSON_AddItemToArray(times, cJSON_CreateNumber(answered - sent));
        long overrun = (long)((answered - tick) / plant->period);
        late += overrun;
        periods += 1 + overrun;
        tick += plant->period * (double)(1 + overrun);
    }
    char *list = iadp_json_print(times);
    printf("{\"late\":%ld,\"periods\":%ld,\"times\":%s}\n", late, periods, list);
    fflush(stdout);
    free(list);
    cJSON_Delete(times);
}

static void flood(bench_plant *plant) {
    char text[2048];
    iadp_error error;
    for (int i = 0; i < SAMPLES_IN_FLIGHT; i++) {
        next_sample(plant, text);
        send_text(plant, text);
        iadp_sim_advance(plant->sim, &error);
    }
    do {
        next_sample(plant, text);
        send_text(plant, text);
        receive_text(plant);
    } while (apply_answer(plant));
}

static void serve_run(bench_plant *plant, const cJSON *start, long count) {
    iadp_error error;
    const char *run = cJSON_GetStringValue(iadp_json_member(start, "run"));
    snprintf(plant->run, sizeof plant->run, "%s", run != NULL ? run : "");
    plant->period = cJSON_GetNumberValue(iadp_json_member(start, "period"));
    iadp_sim_start(plant->sim, &(iadp_start){.period = plant->period, .seed = 1}, &error);
    if (strstr(plant->frame, "lockstep") != NULL) {
        flood(plant);
    } else {
        time_answers(plant, count);
    }
    char stopped[128];
    snprintf(stopped, sizeof stopped, "{\"type\":\"stopped\",\"run\":\"%s\"}", plant->run);
    send_text(plant, stopped);
}

static void answer(bench_plant *plant, long count) {
    cJSON *message = cJSON_Parse(plant->frame);
    if (strstr(plant->frame, "\"describe\"") != NULL) {
        cJSON *description = iadp_description_to_json(iadp_sim_description(plant->sim));
        char *text = iadp_json_print(description);
        send_text(plant, text);
        free(text);
        cJSON_Delete(description);
    } else if (strstr(plant->frame, "\"start\"") != NULL) {
        serve_run(plant, message, count);
    }
    cJSON_Delete(message);
}

int main(int argc, char **argv) {
    static bench_plant plant;
    iadp_error error = {.message = "Usage: iadp-bench-plant MODEL OPTIONS COUNT"};
    cJSON *options = argc == 4 ? cJSON_Parse(argv[2]) : NULL;
    plant.sim = options != NULL ? iadp_sim_create(argv[1], options, &error) : NULL;
    if (plant.sim == NULL) {
        fprintf(stderr, "%s\n", error.message);
        return 2;
    }
    plant.socket = zmq_socket(zmq_ctx_new(), ZMQ_ROUTER);
    zmq_bind(plant.socket, "tcp://127.0.0.1:*");
    zmq_getsockopt(plant.socket, ZMQ_LAST_ENDPOINT, plant.frame, &(size_t){sizeof plant.frame});
    printf("%s\n", plant.frame);
    fflush(stdout);
    for (;;) {
        receive_text(&plant);
        answer(&plant, strtol(argv[3], NULL, 10));
    }
}
