/* Listing, registering and removing plants. */
#include "http/routes.h"
#include "iadp/sim.h"
#include "runs/plant_access.h"
#include "store/run_query.h"

#include <stdlib.h>

/* In s. Short, since a list waits for its slowest plant. */
static const double PROBE_TIMEOUT = 0.5;

static cJSON *string_or_null(const char *text) {
    return text[0] != '\0' ? cJSON_CreateString(text) : cJSON_CreateNull();
}

/* Takes `description` and `options` over. Either may be NULL. */
static cJSON *plant_json(const char *name, const char *endpoint, bool busy, const char *problem,
                         cJSON *description, cJSON *options) {
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "name", name);
    cJSON_AddBoolToObject(json, "builtin", endpoint[0] == '\0');
    cJSON_AddItemToObject(json, "endpoint", string_or_null(endpoint));
    cJSON_AddBoolToObject(json, "busy", busy);
    cJSON_AddBoolToObject(json, "reachable", problem[0] == '\0');
    cJSON_AddItemToObject(json, "problem", string_or_null(problem));
    cJSON_AddItemToObject(json, "description", description ? description : cJSON_CreateNull());
    cJSON_AddItemToObject(json, "options", options ? options : cJSON_CreateArray());
    return json;
}

static cJSON *model_json(const char *name) {
    iadp_error error = {0};
    iadp_sim *sim = iadp_sim_create(name, NULL, &error);
    if (sim == NULL) {
        return plant_json(name, "", false, error.message, NULL, NULL);
    }
    cJSON *json =
        plant_json(name, "", false, "", iadp_description_to_json(iadp_sim_description(sim)),
                   iadp_sim_describe_options(sim));
    iadp_sim_destroy(sim);
    return json;
}

static cJSON *probe(const plant_address *address) {
    plant_connection connection = {0};
    iadp_description description;
    cJSON *message = NULL;
    failure why = {0};
    bool reached =
        plant_connect(&connection, address, &why) &&
        plant_describe(&connection, address, NULL, PROBE_TIMEOUT, &description, &message, &why);
    plant_disconnect(&connection);
    const cJSON *options = iadp_json_member(message, "options");
    cJSON *json =
        plant_json(address->name, address->endpoint, false, reached ? "" : why.error.message,
                   reached ? iadp_description_to_json(&description) : NULL,
                   cJSON_IsArray(options) ? cJSON_Duplicate(options, true) : NULL);
    cJSON_Delete(message);
    return json;
}

/* A plant in a run is left in peace: its description comes from that run's record. */
static cJSON *external_json(server_app *app, const plant_address *address) {
    int64_t run = manager_run_on(app->runs, address->endpoint);
    if (run == 0) {
        return probe(address);
    }
    failure ignored;
    sqlite3 *db = store_open_reader(app->store, &ignored);
    cJSON *description = db != NULL ? run_query_json(db, run, "description", &ignored) : NULL;
    sqlite3_close(db);
    return plant_json(address->name, address->endpoint, true, "", description, NULL);
}

typedef struct {
    server_app *app;
    const plant_address *address;
    pthread_t thread;
    bool has_thread;
    cJSON *json;
} inquiry;

static void *inquire(void *context) {
    inquiry *self = context;
    self->json = external_json(self->app, self->address);
    return NULL;
}

/* All at once, so that silent plants do not add up. One list at a time, to bound the sockets. */
static void add_externals(server_app *app, cJSON *list) {
    static pthread_mutex_t one_at_a_time = PTHREAD_MUTEX_INITIALIZER;
    plant_address addresses[MAX_EXTERNAL_PLANTS];
    inquiry inquiries[MAX_EXTERNAL_PLANTS];
    size_t count = registry_externals(app->plants, addresses);
    pthread_mutex_lock(&one_at_a_time);
    for (size_t i = 0; i < count; i++) {
        inquiry *each = &inquiries[i];
        *each = (inquiry){.app = app, .address = &addresses[i]};
        each->has_thread = pthread_create(&each->thread, NULL, inquire, each) == 0;
    }
    for (size_t i = 0; i < count; i++) {
        if (inquiries[i].has_thread) {
            pthread_join(inquiries[i].thread, NULL);
        } else {
            inquire(&inquiries[i]);
        }
        cJSON_AddItemToArray(list, inquiries[i].json);
    }
    pthread_mutex_unlock(&one_at_a_time);
}

http_reply *get_plants(http_request *request) {
    cJSON *json = cJSON_CreateObject();
    cJSON *list = cJSON_AddArrayToObject(json, "plants");
    for (size_t i = 0; iadp_sim_model_name(i) != NULL; i++) {
        cJSON_AddItemToArray(list, model_json(iadp_sim_model_name(i)));
    }
    add_externals(request->app, list);
    return reply_json(request, json);
}

static http_reply *show_plant(http_request *request, const char *name) {
    plant_address address;
    if (!registry_find(request->app->plants, name, &address, &request->why)) {
        return NULL;
    }
    return reply_json(request, plant_is_builtin(&address) ? model_json(name)
                                                          : external_json(request->app, &address));
}

http_reply *get_plant(http_request *request) {
    return show_plant(request, request->name);
}

http_reply *post_plant(http_request *request) {
    static const char *const known[] = {"name", "endpoint", "public_key", NULL};
    const cJSON *body = request_json(request, known);
    const char *name = body != NULL ? request_string(request, body, "name") : NULL;
    const char *endpoint = name != NULL ? request_string(request, body, "endpoint") : NULL;
    const cJSON *key = iadp_json_member(body, "public_key");
    if (endpoint == NULL ||
        (key != NULL && !cJSON_IsNull(key) &&
         request_string(request, body, "public_key") == NULL) ||
        !registry_add(request->app->plants, name, endpoint, cJSON_GetStringValue(key), true,
                      &request->why)) {
        return NULL;
    }
    request->status = MHD_HTTP_CREATED;
    return show_plant(request, name);
}

http_reply *delete_plant(http_request *request) {
    server_app *app = request->app;
    plant_address address;
    if (!registry_find(app->plants, request->name, &address, &request->why)) {
        return NULL;
    }
    if (manager_run_on(app->runs, address.endpoint) != 0) {
        fail_as(&request->why, FAILURE_CONFLICT, "The plant is busy with a run. Stop that first.");
        return NULL;
    }
    return registry_remove(app->plants, request->name, &request->why) ? reply_no_content(request)
                                                                      : NULL;
}
