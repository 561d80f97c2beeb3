#include "json/explain.h"

#include <math.h>

cJSON *iadp_json_member(const cJSON *object, const char *name) {
    return cJSON_IsObject(object) ? cJSON_GetObjectItemCaseSensitive(object, name) : NULL;
}

bool iadp_json_is_finite(const cJSON *value) {
    return value != NULL && cJSON_IsNumber(value) && isfinite(value->valuedouble);
}

bool iadp_json_only_members(const cJSON *object, const char *const *known, iadp_error *error) {
    for (const cJSON *member = cJSON_IsObject(object) ? object->child : NULL; member != NULL;
         member = member->next) {
        iadp_names names = {.given = member->string};
        iadp_names_offer_all(&names, known);
        if (!iadp_names_check_field(&names, error)) {
            return false;
        }
    }
    return true;
}

cJSON *iadp_json_vector(const double *values, size_t count) {
    cJSON *vector = cJSON_CreateArray();
    for (size_t i = 0; vector != NULL && i < count; i++) {
        cJSON_AddItemToArray(vector, isfinite(values[i]) ? cJSON_CreateNumber(values[i])
                                                         : cJSON_CreateNull());
    }
    return vector;
}

cJSON *iadp_json_matrix(const double *values, size_t rows, size_t cols) {
    cJSON *matrix = cJSON_CreateArray();
    for (size_t i = 0; matrix != NULL && i < rows; i++) {
        cJSON_AddItemToArray(matrix, iadp_json_vector(values + i * cols, cols));
    }
    return matrix;
}
