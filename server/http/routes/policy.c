/* A run's policy: as a map over two states, and as C. */
#include "http/routes.h"
#include "runs/learned_policy.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    DEFAULT_SIZE = 41,
    MAX_SIZE = 101
};

typedef struct {
    int64_t state;
    double points[MAX_SIZE];
} axis;

/* By default the trip limits, or one unit to each side of the setpoint. */
static bool read_axis(http_request *request, const char *const names[3], const iadp_config *config,
                      size_t size, axis *line) {
    if (!request_query_integer(request, names[0], 0, (int64_t)config->plant.n - 1, &line->state)) {
        return false;
    }
    double centre = config->objective.setpoint[line->state];
    double low = config->plant.x_min[line->state];
    double high = config->plant.x_max[line->state];
    low = isfinite(low) ? low : centre - 1;
    high = isfinite(high) ? high : centre + 1;
    if (!request_query_number(request, names[1], &low) ||
        !request_query_number(request, names[2], &high)) {
        return false;
    }
    for (size_t i = 0; i < size; i++) {
        line->points[i] = low + (high - low) * (double)i / (double)(size - 1);
    }
    return low < high ||
           iadp_fail_field(&request->why.error, names[2], "must be above %s.", names[1]);
}

/* Fills 1 + m grids: the value, then each input. */
static void evaluate_grids(const learned_policy *policy, const axis *x, const axis *y, size_t size,
                           double *grids) {
    const iadp_config *config = &policy->plan->config;
    double state[IADP_MAX_STATES];
    memcpy(state, config->objective.setpoint, sizeof state);
    for (size_t cell = 0; cell < size * size; cell++) {
        double u[IADP_MAX_INPUTS];
        state[y->state] = y->points[cell / size];
        state[x->state] = x->points[cell % size];
        iadp_controller_evaluate(policy->owned.controller, state, u, &grids[cell]);
        for (size_t j = 0; j < config->plant.m; j++) {
            grids[(1 + j) * size * size + cell] = u[j];
        }
    }
}

static cJSON *map_json(http_request *request, const learned_policy *policy) {
    const iadp_config *config = &policy->plan->config;
    int64_t asked = DEFAULT_SIZE;
    axis x = {.state = 0};
    axis y = {.state = config->plant.n > 1};
    if (!request_query_integer(request, "size", 2, MAX_SIZE, &asked)) {
        return NULL;
    }
    size_t size = (size_t)asked;
    if (!read_axis(request, (const char *const[]){"x", "x_min", "x_max"}, config, size, &x) ||
        !read_axis(request, (const char *const[]){"y", "y_min", "y_max"}, config, size, &y)) {
        return NULL;
    }
    double *grids = malloc((1 + config->plant.m) * size * size * sizeof(double));
    if (grids == NULL) {
        fail_out_of_memory(&request->why);
        return NULL;
    }
    evaluate_grids(policy, &x, &y, size, grids);
    cJSON *json = cJSON_CreateObject();
    cJSON_AddItemToObject(json, "x", iadp_json_vector(x.points, size));
    cJSON_AddItemToObject(json, "y", iadp_json_vector(y.points, size));
    cJSON_AddItemToObject(json, "value", iadp_json_matrix(grids, size, size));
    cJSON *inputs = cJSON_AddArrayToObject(json, "u");
    for (size_t j = 0; j < config->plant.m; j++) {
        cJSON_AddItemToArray(inputs, iadp_json_matrix(grids + (1 + j) * size * size, size, size));
    }
    free(grids);
    return json;
}

static http_reply *show_map(http_request *request, const learned_policy *policy) {
    return reply_json(request, map_json(request, policy));
}

static http_reply *show_source(http_request *request, const learned_policy *policy) {
    size_t length = iadp_controller_policy_source(policy->owned.controller, NULL, 0);
    text_buffer text = {.data = malloc(length + 1), .length = length};
    text.failed = text.data == NULL;
    if (!text.failed) {
        iadp_controller_policy_source(policy->owned.controller, text.data, length + 1);
    }
    return reply_as_file(reply_text(request, &text, "text/x-c; charset=utf-8"), "policy",
                         request->id, "c");
}

static http_reply *with_policy(http_request *request,
                               http_reply *(*show)(http_request *, const learned_policy *)) {
    learned_policy policy = {0};
    sqlite3 *db = request_db(request);
    bool opened = db != NULL && learned_policy_open(&policy, db, request->id, &request->why);
    http_reply *reply = opened ? show(request, &policy) : NULL;
    learned_policy_close(&policy);
    return reply;
}

http_reply *get_run_policy_map(http_request *request) {
    return with_policy(request, show_map);
}

http_reply *get_run_policy_source(http_request *request) {
    return with_policy(request, show_source);
}
