/* What can be asked for, derived from the tables of parameters: for forms, and as OpenAPI. */
#include "common/embedded.h"
#include "http/routes.h"
#include "iadp/param_json.h"
#include "runs/spec.h"

http_reply *get_controllers(http_request *request) {
    cJSON *json = cJSON_CreateObject();
    cJSON *list = cJSON_AddArrayToObject(json, "controllers");
    const iadp_controller_type *type = NULL;
    for (size_t i = 0; (type = iadp_controller_type_at(i)) != NULL; i++) {
        cJSON *entry = cJSON_CreateObject();
        cJSON_AddStringToObject(entry, "name", type->name);
        cJSON_AddStringToObject(entry, "help", type->help);
        cJSON_AddBoolToObject(entry, "learns", type->learns);
        cJSON_AddBoolToObject(entry, "learns_from_logs", type->learns_from_logs);
        cJSON_AddBoolToObject(entry, "model_based", type->model_based);
        iadp_params_describe(type->params, cJSON_AddArrayToObject(entry, "params"));
        cJSON_AddItemToArray(list, entry);
    }
    iadp_params_describe(iadp_common_params, cJSON_AddArrayToObject(json, "common"));
    iadp_params_describe(spec_params, cJSON_AddArrayToObject(json, "run"));
    return reply_json(request, json);
}

/* One type's schema: the members that the file gives every controller, and its own. */
static cJSON *controller_schema(const iadp_controller_type *type, const cJSON *shared) {
    cJSON *schema = cJSON_CreateObject();
    cJSON_AddStringToObject(schema, "title", type->name);
    cJSON_AddStringToObject(schema, "description", type->help);
    cJSON_AddStringToObject(schema, "type", "object");
    cJSON_AddFalseToObject(schema, "additionalProperties");
    cJSON *properties = cJSON_AddObjectToObject(schema, "properties");
    cJSON_AddStringToObject(cJSON_AddObjectToObject(properties, "type"), "const", type->name);
    if (type->learns) {
        cJSON_AddItemToObject(properties, "from_run",
                              cJSON_Duplicate(iadp_json_member(shared, "from_run"), true));
    }
    iadp_params_schema(iadp_common_params, properties);
    iadp_params_schema(type->params, properties);
    return schema;
}

static void complete_schemas(cJSON *schemas) {
    iadp_params_schema(spec_params,
                       iadp_json_member(iadp_json_member(schemas, "RunRequest"), "properties"));
    cJSON *controller = iadp_json_member(schemas, "Controller");
    cJSON *choices = cJSON_AddArrayToObject(controller, "oneOf");
    const iadp_controller_type *type = NULL;
    for (size_t i = 0; (type = iadp_controller_type_at(i)) != NULL; i++) {
        cJSON_AddItemToArray(choices,
                             controller_schema(type, iadp_json_member(controller, "properties")));
    }
    cJSON_AddFalseToObject(iadp_json_member(schemas, "RunRequest"), "additionalProperties");
}

http_reply *get_openapi(http_request *request) {
    const embedded_file *file = embedded_find(embedded_schemas, "openapi.json");
    cJSON *api = iadp_json_parse(file->data, file->size, &request->why.error);
    if (api != NULL) {
        complete_schemas(iadp_json_member(iadp_json_member(api, "components"), "schemas"));
        cJSON_ReplaceItemInObject(iadp_json_member(api, "info"), "version",
                                  cJSON_CreateString(IADP_VERSION));
    }
    return reply_json(request, api);
}
