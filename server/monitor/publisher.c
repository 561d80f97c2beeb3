#include "monitor/publisher.h"

#include "common/priority.h"
#include "iadp/protocol.h"
#include "store/run_query.h"
#include "store/series_reader.h"

#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zmq.h>

enum {
    MAX_FOLLOWED = 128,
    QUEUED_MESSAGES = 5000 /* for each subscriber; a slower one loses samples */
};

static const double IDLE_WAIT = 0.1; /* s */

typedef struct {
    int64_t run, next_row;
    double began; /* s since 1970 */
    char plant[IADP_NAME_CAPACITY];
} followed_run;

struct sample_publisher {
    run_store *store;
    sqlite3 *db;
    void *context, *socket;
    pthread_t thread;
    bool has_thread;
    atomic_bool stopping;
    int64_t newest_seen;
    size_t count;
    followed_run runs[MAX_FOLLOWED];
};

static bool is_followed(const sample_publisher *self, int64_t run) {
    for (size_t i = 0; i < self->count; i++) {
        if (self->runs[i].run == run) {
            return true;
        }
    }
    return false;
}

/* Of a sweep's runs only those in real time: the others arrive whole, far faster than anyone reads.
 */
static void find_new_runs(sample_publisher *self) {
    sqlite3_stmt *row = sql_prepare(
        self->db,
        "SELECT id, plant, (julianday(iif(sweep_id IS NULL, created, 'now')) - 2440587.5) * 86400 "
        "FROM runs WHERE origin = 'plant' AND ((id > ? AND sweep_id IS NULL) OR "
        "(state = 'running' AND sweep_id AND json_extract(spec, '$.clock') = 'realtime'))",
        "i", self->newest_seen);
    while (self->count < MAX_FOLLOWED && sqlite3_step(row) == SQLITE_ROW) {
        int64_t run = sqlite3_column_int64(row, 0);
        self->newest_seen = run > self->newest_seen ? run : self->newest_seen;
        if (!is_followed(self, run)) {
            followed_run *added = &self->runs[self->count++];
            *added = (followed_run){.run = run, .began = sqlite3_column_double(row, 2)};
            snprintf(added->plant, sizeof added->plant, "%s", sql_text(row, 1));
        }
    }
    sqlite3_finalize(row);
}

static void publish_row(const sample_publisher *self, const followed_run *run,
                        const series_reader *samples, const double *row) {
    cJSON *message = cJSON_CreateObject();
    cJSON_AddNumberToObject(message, "timestamp", run->began + row[0]);
    cJSON_AddNumberToObject(message, "run", (double)run->run);
    cJSON *values = cJSON_AddObjectToObject(cJSON_AddObjectToObject(message, "plant"), run->plant);
    const cJSON *column = samples->columns->child;
    for (size_t i = 0; i < samples->width && column != NULL; i++, column = column->next) {
        if (isfinite(row[i])) {
            cJSON_AddNumberToObject(values, cJSON_GetStringValue(iadp_json_member(column, "name")),
                                    row[i]);
        }
    }
    char *text = iadp_json_print(message);
    if (text != NULL) {
        zmq_send(self->socket, text, strlen(text), ZMQ_DONTWAIT);
    }
    free(text);
    cJSON_Delete(message);
}

/* Returns whether there may be more to come. */
static bool publish_new_rows(sample_publisher *self, followed_run *run) {
    failure why = {0};
    bool ended = false;
    series_reader samples = {0};
    bool ok = run_query_has_ended(self->store, self->db, run->run, &ended, &why) &&
              series_reader_open(&samples, self->db, run->run, SERIES_SAMPLES, &why);
    for (; ok && run->next_row < samples.rows && !atomic_load(&self->stopping); run->next_row++) {
        const double *row = series_reader_row(&samples, 0, run->next_row, &why);
        ok = row != NULL;
        if (ok) {
            publish_row(self, run, &samples, row);
        }
    }
    series_reader_close(&samples);
    return ok && !ended;
}

static void *publish_until_stopped(void *argument) {
    sample_publisher *self = argument;
    priority_lower(0);
    uint64_t revision = store_revision(self->store);
    while (!atomic_load(&self->stopping)) {
        priority_review(0);
        find_new_runs(self);
        for (size_t i = self->count; i-- > 0;) {
            if (!publish_new_rows(self, &self->runs[i])) {
                self->runs[i] = self->runs[--self->count];
            }
        }
        revision = store_await(self->store, revision, iadp_now() + IDLE_WAIT);
    }
    return NULL;
}

static bool bind_socket(sample_publisher *self, const char *endpoint, failure *why) {
    if (strncmp(endpoint, "ipc://", 6) != 0 && strncmp(endpoint, "tcp://127.", 10) != 0) {
        return fail_as(why, FAILURE_INVALID,
                       "--publish takes an ipc:// or loopback endpoint, such as "
                       "tcp://127.0.0.1:9872, since nothing checks who subscribes.");
    }
    self->context = zmq_ctx_new();
    self->socket = zmq_socket(self->context, ZMQ_PUB);
    zmq_setsockopt(self->socket, ZMQ_LINGER, &(int){0}, sizeof(int));
    zmq_setsockopt(self->socket, ZMQ_SNDHWM, &(int){QUEUED_MESSAGES}, sizeof(int));
    zmq_setsockopt(self->socket, ZMQ_MAXMSGSIZE, &(int64_t){1024}, sizeof(int64_t));
    return zmq_bind(self->socket, endpoint) == 0 ||
           fail_as(why, FAILURE_CONFLICT, "Cannot publish at %s: %s.", endpoint,
                   zmq_strerror(zmq_errno()));
}

sample_publisher *publisher_start(run_store *store, const char *endpoint, failure *why) {
    sample_publisher *self = calloc(1, sizeof *self);
    if (self == NULL) {
        fail_out_of_memory(why);
        return NULL;
    }
    self->store = store;
    self->db = store_open_reader(store, why);
    if (self->db != NULL && bind_socket(self, endpoint, why)) {
        sql_integer(self->db, &self->newest_seen, "SELECT max(id) FROM runs", "");
        self->has_thread = pthread_create(&self->thread, NULL, publish_until_stopped, self) == 0 ||
                           fail_out_of_memory(why);
    }
    if (!self->has_thread) {
        publisher_stop(self);
        return NULL;
    }
    return self;
}

void publisher_stop(sample_publisher *self) {
    if (self == NULL) {
        return;
    }
    atomic_store(&self->stopping, true);
    if (self->has_thread) {
        pthread_join(self->thread, NULL);
    }
    if (self->context != NULL) {
        zmq_close(self->socket);
        zmq_ctx_term(self->context);
    }
    sqlite3_close(self->db);
    free(self);
}
