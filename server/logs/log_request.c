#include "logs/log_request.h"

#include "common/text.h"
#include "iadp/param_json.h"
#include "iadp/protocol.h"
#include "logs/utf8.h"

#include <stdlib.h>
#include <string.h>

typedef enum {
    TEXT,
    TEXTS,   /* in a query: a,b or a JSON array */
    NUMBERS, /* in a query: 1,2 or any JSON */
    OTHER    /* in a query: JSON */
} member_kind;

typedef struct {
    const char *name;
    member_kind kind;
    bool is_for_files;
} member;

static const member MEMBERS[] = {
    {"run", OTHER, false},          {"name", TEXT, false},         {"controller", OTHER, false},
    {"Q", NUMBERS, false},          {"R", NUMBERS, false},         {"setpoint", NUMBERS, false},
    {"input_min", NUMBERS, false},  {"input_max", NUMBERS, false}, {"plant", TEXT, true},
    {"plant_options", OTHER, true}, {"states", TEXTS, true},       {"inputs", TEXTS, true},
    {"units", TEXTS, true},         {"wrap", TEXTS, true},         {"time", TEXT, true},
    {"time_unit", TEXT, true},      {"time_resets", OTHER, true},  {"period", OTHER, true},
    {"attempt", TEXT, true},        {"input_timing", TEXT, true},  {"encoding", TEXT, true},
    {"delimiter", TEXT, true},      {"decimal", TEXT, true},       {"bad_rows", TEXT, true}};

enum {
    MEMBER_COUNT = sizeof MEMBERS / sizeof MEMBERS[0]
};

static const char *const DELIMITERS[] = {"auto", "tab", "semicolon", "comma", "bar", "space", NULL};
static const char *const DECIMALS[] = {"auto", "point", "comma", NULL};
static const char *const TIMINGS[] = {"before", "after", NULL};
static const char *const TREATMENTS[] = {"refuse", "skip", NULL};

#define OPTION(member) .name = #member, .offset = offsetof(log_request, file.member)

static const iadp_param PARAMS[] = {
    {.name = "run",
     .offset = offsetof(log_request, run),
     .kind = IADP_PARAM_INTEGER,
     .range = IADP_RANGE_POSITIVE},
    {OPTION(period), .kind = IADP_PARAM_NUMBER, .range = IADP_RANGE_BETWEEN, .min = 1e-6,
     .max = 3600},
    {OPTION(time_resets), .kind = IADP_PARAM_FLAG},
    {OPTION(delimiter), .kind = IADP_PARAM_CHOICE, .choices = DELIMITERS},
    {OPTION(decimal), .kind = IADP_PARAM_CHOICE, .choices = DECIMALS},
    {OPTION(input_timing), .kind = IADP_PARAM_CHOICE, .choices = TIMINGS},
    {OPTION(bad_rows), .kind = IADP_PARAM_CHOICE, .choices = TREATMENTS},
    {0}};

static cJSON *split_texts(const char *text) {
    cJSON *list = cJSON_CreateArray();
    char *copy = strdup(text);
    for (char *rest = copy; rest != NULL;) {
        char *item = strsep(&rest, ",");
        cJSON_AddItemToArray(list, cJSON_CreateString(item + strspn(item, " ")));
    }
    free(copy);
    return list;
}

static cJSON *parse_parameter(const char *text, member_kind kind, iadp_error *error) {
    if (kind == TEXT || (kind == TEXTS && text[0] != '[')) {
        return kind == TEXT ? cJSON_CreateString(text) : split_texts(text);
    }
    bool is_bare_list = kind == NUMBERS && text[0] != '[' && strchr(text, ',') != NULL;
    text_buffer json = {0};
    text_format(&json, is_bare_list ? "[%s]" : "%s", text);
    cJSON *value = json.failed ? NULL : iadp_json_parse(json.data, json.length, error);
    text_free(&json);
    return value;
}

bool log_request_add_parameter(cJSON *json, const char *name, const char *text, iadp_error *error) {
    member_kind kind = TEXT;
    for (const member *each = MEMBERS; each < MEMBERS + MEMBER_COUNT; each++) {
        kind = strcmp(each->name, name) == 0 ? each->kind : kind;
    }
    if (iadp_json_member(json, name) != NULL) {
        return iadp_fail_field(error, name, "is in the query twice. Part a list with commas.");
    }
    if (!utf8_is_valid(text)) {
        return iadp_fail_field(error, name, "in the query is not UTF-8.");
    }
    iadp_error cause = {.message = "out of memory"};
    cJSON *value = parse_parameter(text, kind, &cause);
    cJSON_AddItemToObject(json, name, value);
    return value != NULL ||
           iadp_fail_field(error, name, "in the query cannot be read as %s: %s",
                           kind == NUMBERS ? "numbers, such as 0.5 or 1,10" : "JSON",
                           cause.message);
}

const cJSON *log_request_member(const log_request *request, const char *name) {
    const cJSON *value = iadp_json_member(request->json, name);
    return cJSON_IsNull(value) ? NULL : value;
}

static bool read_texts(const log_request *request, const char *name, size_t most, text_list *list,
                       iadp_error *error) {
    const cJSON *given = log_request_member(request, name);
    bool ok = given == NULL || (cJSON_IsArray(given) && given->child != NULL);
    for (const cJSON *item = given != NULL ? given->child : NULL; ok && item != NULL;
         item = item->next) {
        ok = list->count < most && cJSON_IsString(item) &&
             strlen(item->valuestring) < IADP_NAME_CAPACITY;
        if (ok) {
            list->texts[list->count++] = item->valuestring;
        }
    }
    return ok || iadp_fail_field(error, name, "must list 1 to %zu names, each under %d bytes.",
                                 most, IADP_NAME_CAPACITY);
}

static bool check_members(const log_request *request, bool has_file, iadp_error *error) {
    const char *known[MEMBER_COUNT + 1] = {0};
    for (size_t i = 0; i < MEMBER_COUNT; i++) {
        known[i] = MEMBERS[i].name;
    }
    if (!iadp_json_only_members(request->json, known, error)) {
        return false;
    }
    if (has_file == (log_request_member(request, "run") != NULL)) {
        return iadp_fail_field(
            error, "run",
            has_file ? "cannot go with a file: learn from one or the other."
                     : "is needed, since the body is empty. Give it, or send a CSV file.");
    }
    for (const member *each = MEMBERS; each < MEMBERS + MEMBER_COUNT; each++) {
        if (each->is_for_files && !has_file && log_request_member(request, each->name) != NULL) {
            return iadp_fail_field(error, each->name, "is for a file, and not for a stored run.");
        }
    }
    return true;
}

static const char *text_of(const log_request *request, const char *name) {
    return cJSON_GetStringValue(log_request_member(request, name));
}

bool log_request_read(log_request *request, const cJSON *json, bool has_file, iadp_error *error) {
    *request = (log_request){.json = json};
    request->plant = text_of(request, "plant");
    request->file.time = text_of(request, "time");
    request->file.time_unit = text_of(request, "time_unit");
    request->file.attempt = text_of(request, "attempt");
    request->file.encoding = text_of(request, "encoding");
    return check_members(request, has_file, error) &&
           iadp_params_read(PARAMS, json, &(iadp_dims){0}, request, error) &&
           read_texts(request, "states", IADP_MAX_STATES, &request->states, error) &&
           read_texts(request, "inputs", IADP_MAX_INPUTS, &request->inputs, error) &&
           read_texts(request, "units", CSV_MAX_SIGNALS, &request->units, error) &&
           read_texts(request, "wrap", IADP_MAX_STATES, &request->wrap, error);
}
