/* Tables of parameters as a form's fields and as JSON Schema. */
#include "iadp/param_json.h"

#include <math.h>

static cJSON *default_to_json(const iadp_param *param) {
    if (!isfinite(param->initial) || param->kind == IADP_PARAM_BASIS ||
        param->kind == IADP_PARAM_GROUP) {
        return cJSON_CreateNull();
    }
    if (param->kind == IADP_PARAM_CHOICE) {
        return param->initial < 0 ? cJSON_CreateNull()
                                  : cJSON_CreateString(param->choices[(size_t)param->initial]);
    }
    return param->kind == IADP_PARAM_FLAG ? cJSON_CreateBool(param->initial != 0)
                                          : cJSON_CreateNumber(param->initial);
}

static void add_range(const iadp_param *param, cJSON *object, const char *min, const char *max,
                      const char *above) {
    if (param->range == IADP_RANGE_POSITIVE || param->range == IADP_RANGE_NOT_NEGATIVE) {
        cJSON_AddNumberToObject(object, param->range == IADP_RANGE_POSITIVE ? above : min, 0);
    }
    if (param->range == IADP_RANGE_BETWEEN && isfinite(param->min)) {
        cJSON_AddNumberToObject(object, min, param->min);
    }
    if (param->range == IADP_RANGE_BETWEEN && isfinite(param->max)) {
        cJSON_AddNumberToObject(object, max, param->max);
    }
}

static cJSON *add_choices(const iadp_param *param, cJSON *object, const char *name) {
    cJSON *list = cJSON_AddArrayToObject(object, name);
    for (const char *const *choice = param->choices; list != NULL && *choice != NULL; choice++) {
        cJSON_AddItemToArray(list, cJSON_CreateString(*choice));
    }
    return list;
}

static void add_text(cJSON *object, const char *name, const char *text) {
    if (text != NULL) {
        cJSON_AddStringToObject(object, name, text);
    }
}

void iadp_params_describe(const iadp_param *table, cJSON *list) {
    static const char *const kinds[] = {"number", "integer", "flag",  "choice",
                                        "vector", "matrix",  "basis", "group"};
    static const char *const dims[] = {NULL, "states", "inputs", "terms"};
    for (const iadp_param *param = table; param->name != NULL; param++) {
        cJSON *entry = cJSON_CreateObject();
        add_text(entry, "name", param->name);
        add_text(entry, "kind", kinds[param->kind]);
        add_text(entry, "help", param->help ? param->help : "");
        cJSON_AddBoolToObject(entry, "advanced", param->advanced);
        cJSON_AddItemToObject(entry, "default", default_to_json(param));
        add_text(entry, "unit", param->unit);
        add_text(entry, "rows", dims[param->rows]);
        add_text(entry, "cols", dims[param->cols]);
        add_range(param, entry, "min", "max", "above");
        if (param->kind == IADP_PARAM_CHOICE) {
            add_choices(param, entry, "choices");
        } else if (param->kind == IADP_PARAM_GROUP) {
            iadp_params_describe(param->members, cJSON_AddArrayToObject(entry, "members"));
        }
        cJSON_AddItemToArray(list, entry);
    }
}

/* `second` may be NULL. Null is among the types, since it stands for the default. */
static void add_types(cJSON *schema, const char *first, const char *second) {
    const char *const types[] = {first, second ? second : "null", "null"};
    cJSON_AddItemToObject(schema, "type", cJSON_CreateStringArray(types, second ? 3 : 2));
}

/* A number, or up to `depth` levels of lists around numbers. */
static void add_numbers(const iadp_param *param, cJSON *schema, int depth) {
    add_types(schema, param->kind == IADP_PARAM_INTEGER ? "integer" : "number",
              depth > 0 ? "array" : NULL);
    if (param->kind != IADP_PARAM_MATRIX) {
        add_range(param, schema, "minimum", "maximum", "exclusiveMinimum");
    }
    if (depth > 0) {
        add_numbers(param, cJSON_AddObjectToObject(schema, "items"), depth - 1);
    }
}

static void add_basis(cJSON *schema) {
    add_types(schema, "array", NULL);
    cJSON_AddNumberToObject(schema, "minItems", 1);
    cJSON_AddNumberToObject(schema, "maxItems", IADP_MAX_TERMS);
    cJSON *term = cJSON_AddObjectToObject(schema, "items");
    add_text(term, "type", "array");
    cJSON *exponent = cJSON_AddObjectToObject(term, "items");
    add_text(exponent, "type", "integer");
    cJSON_AddNumberToObject(exponent, "minimum", 0);
}

static void add_shape(const iadp_param *param, cJSON *schema) {
    switch (param->kind) {
    case IADP_PARAM_FLAG:
        add_types(schema, "boolean", NULL);
        break;
    case IADP_PARAM_CHOICE:
        add_types(schema, "string", NULL);
        cJSON_AddItemToArray(add_choices(param, schema, "enum"), cJSON_CreateNull());
        break;
    case IADP_PARAM_BASIS:
        add_basis(schema);
        break;
    case IADP_PARAM_GROUP:
        add_types(schema, "object", NULL);
        cJSON_AddFalseToObject(schema, "additionalProperties");
        iadp_params_schema(param->members, cJSON_AddObjectToObject(schema, "properties"));
        break;
    default:
        add_numbers(param, schema,
                    (param->kind == IADP_PARAM_VECTOR) + 2 * (param->kind == IADP_PARAM_MATRIX));
    }
}

void iadp_params_schema(const iadp_param *table, cJSON *properties) {
    for (const iadp_param *param = table; param->name != NULL; param++) {
        cJSON *schema = cJSON_AddObjectToObject(properties, param->name);
        add_text(schema, "description", param->help);
        add_shape(param, schema);
        add_text(schema, "x-unit", param->unit);
        cJSON *initial = default_to_json(param);
        if (cJSON_IsNull(initial) || !cJSON_AddItemToObject(schema, "default", initial)) {
            cJSON_Delete(initial);
        }
    }
}
