/* The server's own state, and the emergency stop. None of these touches the database. */
#include "http/routes.h"

http_reply *get_health(http_request *request) {
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "status", "ok");
    cJSON_AddStringToObject(json, "version", IADP_VERSION);
    cJSON_AddBoolToObject(json, "needs_token", request->app->needs_token);
    return reply_json(request, json);
}

http_reply *get_status(http_request *request) {
    server_app *app = request->app;
    cJSON *json = cJSON_CreateObject();
    cJSON_AddBoolToObject(json, "estop", estop_is_latched(&app->estop));
    cJSON_AddItemToObject(json, "running", manager_running(app->runs));
    cJSON_AddStringToObject(json, "started", app->started);
    cJSON_AddNumberToObject(json, "disk_free", (double)store_free_bytes(app->store));
    return reply_json(request, json);
}

http_reply *get_estop(http_request *request) {
    cJSON *json = cJSON_CreateObject();
    cJSON_AddBoolToObject(json, "latched", estop_is_latched(&request->app->estop));
    return reply_json(request, json);
}

http_reply *post_estop(http_request *request) {
    return estop_press(&request->app->estop, &request->why) ? get_estop(request) : NULL;
}

http_reply *delete_estop(http_request *request) {
    return estop_clear(&request->app->estop, &request->why) ? get_estop(request) : NULL;
}
