#include "store/run_status.h"

#include "iadp/json.h"

#include <stdlib.h>

static char *print_and_delete(cJSON *json) {
    char *text = iadp_json_print(json);
    cJSON_Delete(json);
    return text;
}

static char *progress_text(const run_status *status) {
    cJSON *json = cJSON_CreateObject();
    cJSON_AddNumberToObject(json, "t", status->t);
    cJSON_AddNumberToObject(json, "attempt", (double)status->attempt);
    cJSON_AddNumberToObject(json, "attempt_t", status->attempt_t);
    cJSON_AddNumberToObject(json, "samples", (double)status->samples);
    cJSON_AddItemToObject(json, "setpoint", iadp_json_vector(status->setpoint, status->n));
    cJSON_AddBoolToObject(json, "learn", status->learn);
    return print_and_delete(json);
}

static cJSON *matrix_or_null(bool present, const double *values, size_t rows, size_t cols) {
    return present ? iadp_json_matrix(values, rows, cols) : cJSON_CreateNull();
}

static char *learning_text(const run_status *status) {
    const iadp_report *report = &status->report;
    const iadp_estimates *estimates = &status->estimates;
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "phase", report->phase);
    cJSON_AddItemToObject(json, "advice",
                          report->advice ? cJSON_CreateString(report->advice) : cJSON_CreateNull());
    cJSON_AddBoolToObject(json, "guarded", report->guarded);
    cJSON_AddNumberToObject(json, "residual", report->residual);
    cJSON_AddNumberToObject(json, "richness", report->richness);
    cJSON_AddNumberToObject(json, "rank", (double)report->rank);
    cJSON_AddNumberToObject(json, "full_rank", (double)report->full_rank);
    cJSON_AddNumberToObject(json, "sigma_min", report->sigma_min);
    cJSON_AddItemToObject(
        json, "gain", matrix_or_null(estimates->has_gain, estimates->gain, status->m, status->n));
    cJSON_AddItemToObject(
        json, "g_bar",
        matrix_or_null(estimates->has_g_bar, estimates->g_bar, status->n, status->m));
    return print_and_delete(json);
}

static void add_distribution(cJSON *parent, const char *name, const distribution *times) {
    if (times->count == 0) {
        cJSON_AddNullToObject(parent, name);
        return;
    }
    cJSON *json = cJSON_AddObjectToObject(parent, name);
    cJSON_AddNumberToObject(json, "p50", times->p50);
    cJSON_AddNumberToObject(json, "p90", times->p90);
    cJSON_AddNumberToObject(json, "p99", times->p99);
    cJSON_AddNumberToObject(json, "p999", times->p999);
    cJSON_AddNumberToObject(json, "max", times->max);
}

static char *timing_text(const timing_summary *timing) {
    cJSON *json = cJSON_CreateObject();
    cJSON_AddNumberToObject(json, "late", (double)timing->late);
    cJSON_AddNumberToObject(json, "lost", (double)timing->lost);
    cJSON_AddNumberToObject(json, "stale", (double)timing->stale);
    cJSON_AddNumberToObject(json, "rate", timing->rate);
    add_distribution(json, "latency", &timing->latency);
    add_distribution(json, "jitter", &timing->jitter);
    add_distribution(json, "round_trip", &timing->round_trip);
    return print_and_delete(json);
}

bool run_status_store(sqlite3 *db, int64_t run, const run_status *status) {
    const iadp_metrics *metrics = &status->metrics;
    char *progress = progress_text(status);
    char *learning = learning_text(status);
    char *timing = timing_text(&status->timing);
    bool ok = sql_run(db,
                      "UPDATE runs SET steps = ?, control_energy = ?, state_deviation = ?, "
                      "cost = ?, progress = ?, learning = ?, timing = ? WHERE id = ?",
                      "idddttti", (int64_t)metrics->steps, metrics->control_energy,
                      metrics->state_deviation, metrics->cost, progress, learning, timing, run);
    free(progress);
    free(learning);
    free(timing);
    return ok;
}

const char *run_ending_state(const run_ending *ending) {
    static const char *const names[] = {"finished", "stopped", "faulted"};
    return names[ending->state];
}

bool run_ending_store(sqlite3 *db, int64_t run, const run_ending *ending) {
    bool faulted = ending->state == RUN_FAULTED;
    int64_t answered = ending->stop == STOP_NOT_NEEDED ? -1 : ending->stop == STOP_ACKNOWLEDGED;
    return sql_run(db,
                   "UPDATE runs SET state = ?, fault_code = ?, fault_message = ?, "
                   "stop_acknowledged = nullif(?, -1), ended = strftime('%Y-%m-%dT%H:%M:%fZ') "
                   "WHERE id = ?",
                   "tttii", run_ending_state(ending),
                   faulted ? iadp_fault_code(ending->fault) : NULL,
                   faulted ? ending->cause.message : NULL, answered, run);
}
