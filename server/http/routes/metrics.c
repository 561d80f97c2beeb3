/* The server and its live runs, in Prometheus's text format. */
#include "http/routes.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* A query's last column is the value, and those before it are labels under their own names. */
typedef struct {
    const char *name, *type, *help, *query;
} queried_metric;

#define LIVE(value) "SELECT id AS run, plant, " value " FROM runs WHERE state = 'running'"
#define LIVE_JSON(column, path) LIVE("json_extract(" column ", '$." path "')")

static const queried_metric METRICS[] = {
    {"iadp_runs", "gauge", "Stored runs, by state.",
     "SELECT state, count(*) FROM runs GROUP BY state"},
    {"iadp_faulted_runs", "gauge", "Stored runs that faulted, by code.",
     "SELECT fault_code AS code, count(*) FROM runs WHERE state = 'faulted' GROUP BY fault_code"},
    {"iadp_database_size_bytes", "gauge", "The size of the database.",
     "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size"},
    {"iadp_run_samples_total", "counter", "Samples that a live run has taken.",
     LIVE_JSON("progress", "samples")},
    {"iadp_run_late_commands_total", "counter", "Commands that missed their period.",
     LIVE_JSON("timing", "late")},
    {"iadp_run_lost_samples_total", "counter", "Samples that never came.",
     LIVE_JSON("timing", "lost")},
    {"iadp_run_stale_messages_total", "counter", "Messages dropped for their token or seq.",
     LIVE_JSON("timing", "stale")},
    {"iadp_run_latency_p99_seconds", "gauge",
     "The 99th percentile of the time from sample to command.", LIVE_JSON("timing", "latency.p99")},
    {"iadp_run_latency_max_seconds", "gauge", "The longest time from sample to command.",
     LIVE_JSON("timing", "latency.max")},
    {"iadp_run_cost", "gauge", "The cost of the present attempt so far.", LIVE("cost")},
    {"iadp_run_bellman_residual", "gauge", "The Bellman residual at a recent sample.",
     LIVE_JSON("learning", "residual")}};

static void add_heading(text_buffer *text, const char *name, const char *type, const char *help) {
    text_format(text, "# HELP %s %s\n# TYPE %s %s\n", name, help, name, type);
}

static void add_label_value(text_buffer *text, const char *value) {
    for (const char *c = value; c != NULL && *c != '\0'; c++) {
        text_append(text, "\\", *c == '\\' || *c == '"' || *c == '\n');
        text_append(text, *c == '\n' ? "n" : c, 1);
    }
}

static void add_row(text_buffer *text, const char *name, sqlite3_stmt *row) {
    int labels = sqlite3_column_count(row) - 1;
    if (sqlite3_column_type(row, labels) == SQLITE_NULL) {
        return;
    }
    text_add(text, name);
    for (int i = 0; i < labels; i++) {
        text_format(text, "%s%s=\"", i == 0 ? "{" : ",", sqlite3_column_name(row, i));
        add_label_value(text, sql_text(row, i));
        text_add(text, i + 1 == labels ? "\"}" : "\"");
    }
    text_add(text, " ");
    text_add_number(text, sqlite3_column_double(row, labels), "NaN");
    text_add(text, "\n");
}

static bool add_queried(text_buffer *text, sqlite3 *db, const queried_metric *metric,
                        failure *why) {
    add_heading(text, metric->name, metric->type, metric->help);
    sqlite3_stmt *rows = sql_prepare(db, metric->query, "");
    int result = sqlite3_step(rows);
    for (; result == SQLITE_ROW; result = sqlite3_step(rows)) {
        add_row(text, metric->name, rows);
    }
    bool ok = result == SQLITE_DONE || sql_fail(db, why);
    sqlite3_finalize(rows);
    return ok;
}

static void add_gauge(text_buffer *text, const char *name, const char *help, uint64_t value) {
    add_heading(text, name, "gauge", help);
    text_format(text, "%s %llu\n", name, (unsigned long long)value);
}

static uint64_t resident_bytes(void) {
    char line[128] = "";
    FILE *sizes = fopen("/proc/self/statm", "re");
    if (sizes != NULL) {
        line[fread(line, 1, sizeof line - 1, sizes)] = '\0';
        fclose(sizes);
    }
    char *after_total = NULL;
    (void)strtoull(line, &after_total, 10);
    return strtoull(after_total, NULL, 10) * (uint64_t)sysconf(_SC_PAGESIZE);
}

http_reply *get_metrics(http_request *request) {
    server_app *app = request->app;
    sqlite3 *db = request_db(request);
    text_buffer text = {0};
    add_heading(&text, "iadp_build_info", "gauge", "The server's version.");
    text_add(&text, "iadp_build_info{version=\"" IADP_VERSION "\"} 1\n");
    add_gauge(&text, "iadp_emergency_stop_latched", "1 while the emergency stop is latched.",
              estop_is_latched(&app->estop));
    add_gauge(&text, "iadp_disk_free_bytes", "Free space on the database's disk.",
              store_free_bytes(app->store));
    add_gauge(&text, "process_resident_memory_bytes", "Resident memory.", resident_bytes());
    for (size_t i = 0; i < sizeof METRICS / sizeof METRICS[0]; i++) {
        if (db == NULL || !add_queried(&text, db, &METRICS[i], &request->why)) {
            text_free(&text);
            return NULL;
        }
    }
    return reply_text(request, &text, "text/plain; version=0.0.4; charset=utf-8");
}
