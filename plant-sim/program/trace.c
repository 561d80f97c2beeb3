#include "trace.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

bool sim_trace_open(sim_trace *trace, const char *path, iadp_error *error) {
    *trace = (sim_trace){.file = path != NULL ? fopen(path, "ae") : NULL};
    return path == NULL || trace->file != NULL ||
           iadp_fail(error, "cannot write the trace to %s: %s", path, strerror(errno));
}

void sim_trace_close(sim_trace *trace) {
    if (trace->file != NULL) {
        fclose(trace->file);
        trace->file = NULL;
    }
}

void sim_trace_event(sim_trace *trace, const char *event, const char *text) {
    if (trace->file == NULL) {
        return;
    }
    cJSON *record = cJSON_CreateObject();
    cJSON_AddNumberToObject(record, "time", iadp_now());
    cJSON_AddStringToObject(record, "event", event);
    cJSON_AddItemToObject(record, "u", iadp_json_vector(trace->u, trace->m));
    cJSON_AddStringToObject(record, "text", text);
    char *line = iadp_json_print(record);
    if (line == NULL || fprintf(trace->file, "%s\n", line) < 0 || fflush(trace->file) != 0) {
        fprintf(stderr, "iadp-plant-sim: the trace ends here: %s\n", strerror(errno));
        sim_trace_close(trace);
    }
    free(line);
    cJSON_Delete(record);
}

void sim_trace_write(sim_trace *trace, const iadp_plant *plant, const double *u) {
    bool active = false;
    trace->m = plant->m;
    for (size_t j = 0; j < plant->m; j++) {
        trace->u[j] = u[j];
        active = active || u[j] != plant->u_safe[j];
    }
    if (active != trace->active) {
        trace->active = active;
        sim_trace_event(trace, active ? "active" : "safe", "");
    }
}
