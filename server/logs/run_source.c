/* A stored run as a log. */
#include "logs/log_source.h"
#include "store/run_query.h"

#include <stdlib.h>

typedef struct {
    stored_samples samples;
    bool follows_setpoint;
} run_log;

static void rewind_run(void *self) {
    stored_samples_rewind(&((run_log *)self)->samples);
}

static bool read_run(void *self, past_sample *sample, failure *why) {
    run_log *log = self;
    if (!stored_samples_read(&log->samples, sample, why)) {
        return false;
    }
    /* What that run's controller chose not to learn from is as good as the rest. */
    sample->changes.has_learn = false;
    sample->changes.has_setpoint &= log->follows_setpoint;
    sample->reading.sample.has_terms = false;
    return true;
}

static void close_run(void *self) {
    stored_samples_close(&((run_log *)self)->samples);
    free(self);
}

static void copy_member(cJSON *to, const cJSON *from, const char *name) {
    cJSON_AddItemToObject(to, name, cJSON_Duplicate(iadp_json_member(from, name), true));
}

/* The same plant and, unless the request starts from another run's, the same objective. */
static cJSON *suggest_spec(const log_request *request, const run_plan *plan) {
    const cJSON *theirs = iadp_json_member(plan->spec, "controller");
    iadp_error name;
    iadp_fail(&name, "learned from run %lld", (long long)request->run);
    cJSON *spec = cJSON_CreateObject();
    cJSON_AddStringToObject(spec, "name", name.message);
    copy_member(spec, plan->spec, "plant");
    copy_member(spec, plan->spec, "plant_options");
    cJSON *controller = cJSON_AddObjectToObject(spec, "controller");
    if (!cJSON_IsNumber(iadp_json_member(log_request_member(request, "controller"), "from_run"))) {
        copy_member(controller, theirs, "Q");
        copy_member(controller, theirs, "R");
        copy_member(controller, theirs, "setpoint");
        if (!log_request_member(request, "input_min") &&
            !log_request_member(request, "input_max")) {
            copy_member(controller, theirs, "beta");
        }
    }
    return spec;
}

static bool measure(log_source *source, stored_samples *samples, int64_t run, failure *why) {
    source->samples = samples->series.rows;
    if (source->samples == 0) {
        return iadp_fail_field(&why->error, "run", "names run %lld, which has no samples.",
                               (long long)run);
    }
    const double *last = series_reader_row(&samples->series, 0, source->samples - 1, why);
    source->duration = last != NULL ? last[0] : 0;
    source->attempts = stored_samples_attempts(samples);
    return last != NULL;
}

static bool check_ended(sqlite3 *db, run_store *store, int64_t run, failure *why) {
    bool ended = false;
    if (run_query_has_ended(store, db, run, &ended, why)) {
        return ended || fail_as(why, FAILURE_CONFLICT,
                                "Run %lld has not ended. Stop it, or wait for it.", (long long)run);
    }
    if (why->kind == FAILURE_NOT_FOUND) {
        why->kind = FAILURE_INVALID;
        iadp_fail_field(&why->error, "run", "names run %lld, which does not exist.",
                        (long long)run);
    }
    return false;
}

bool log_source_open_run(log_source *source, const log_request *request, sqlite3 *db,
                         run_store *store, failure *why) {
    int64_t run = request->run;
    run_plan *plan = check_ended(db, store, run, why) ? spec_plan_of_run(db, run, why) : NULL;
    if (plan == NULL) {
        return false;
    }
    source->facts.description = plan->description;
    source->period = plan->settings.period;
    source->spec = suggest_spec(request, plan);
    plan_destroy(plan);

    run_log *log = source->self = calloc(1, sizeof *log);
    if (log == NULL) {
        return fail_out_of_memory(why);
    }
    source->rewind = rewind_run;
    source->read = read_run;
    source->close = close_run;
    const cJSON *asked = iadp_json_member(log_request_member(request, "controller"), "setpoint");
    log->follows_setpoint =
        log_request_member(request, "setpoint") == NULL && (asked == NULL || cJSON_IsNull(asked));
    return stored_samples_open(&log->samples, db, run, &source->facts.description.plant, why) &&
           measure(source, &log->samples, run, why);
}
