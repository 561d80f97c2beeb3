/* A request to learn from a log. It is a JSON object, which a query can stand for. */
#ifndef SERVER_LOGS_LOG_REQUEST_H
#define SERVER_LOGS_LOG_REQUEST_H

#include "iadp/json.h"
#include "logs/csv_options.h"

#include <stdint.h>

typedef struct {
    const char *texts[CSV_MAX_SIGNALS];
    size_t count; /* 0 if it was not given */
} text_list;

/* Its text belongs to `json`. */
typedef struct {
    const cJSON *json;
    int64_t run; /* the stored run to learn from; 0 for a file */
    const char *plant;
    text_list states, inputs, units, wrap;
    csv_options file; /* but for the columns of the states and inputs */
} log_request;

/* Adds a query's parameter to `json`, as the type that it would have there. */
bool log_request_add_parameter(cJSON *json, const char *name, const char *text, iadp_error *error);

/* Checks what can be checked without the log. */
bool log_request_read(log_request *request, const cJSON *json, bool has_file, iadp_error *error);

/* A member that was given and is not null; otherwise NULL. */
const cJSON *log_request_member(const log_request *request, const char *name);

#endif
