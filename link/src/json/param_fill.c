#include "iadp/param_json.h"

#include <math.h>

static cJSON *number_or_null(double value) {
    return isfinite(value) ? cJSON_CreateNumber(value) : cJSON_CreateNull();
}

/* Tells the two zeros apart, since the compact form must read back to the same bits. */
static bool identical(double a, double b) {
    return a == b && !signbit(a) == !signbit(b);
}

static cJSON *vector_to_json(const double *entries, size_t count, bool compact) {
    bool uniform = compact;
    for (size_t i = 1; uniform && i < count; i++) {
        uniform = identical(entries[i], entries[0]);
    }
    return uniform ? number_or_null(entries[0]) : iadp_json_vector(entries, count);
}

static cJSON *matrix_to_json(const double *entries, size_t rows, size_t cols, bool compact) {
    bool only_diagonal = compact && rows == cols && rows <= IADP_MAX_TERMS;
    for (size_t i = 0; only_diagonal && i < rows * cols; i++) {
        only_diagonal = i % (cols + 1) == 0 || identical(entries[i], 0);
    }
    if (!only_diagonal) {
        return iadp_json_matrix(entries, rows, cols);
    }
    double diagonal[IADP_MAX_TERMS] = {0};
    for (size_t i = 0; i < rows; i++) {
        diagonal[i] = entries[i * (cols + 1)];
    }
    return vector_to_json(diagonal, rows, true);
}

static cJSON *array_to_json(const iadp_param *param, const iadp_dims *dims, const double *entries) {
    size_t rows = iadp_dim_size(param->rows, dims);
    size_t cols = iadp_dim_size(param->cols, dims);
    if (rows == 0 || cols == 0 || isnan(entries[0])) {
        return cJSON_CreateNull();
    }
    return param->kind == IADP_PARAM_VECTOR ? vector_to_json(entries, rows, param->compact)
                                            : matrix_to_json(entries, rows, cols, param->compact);
}

static cJSON *basis_to_json(const iadp_basis *basis, size_t states) {
    cJSON *terms = basis->count ? cJSON_CreateArray() : cJSON_CreateNull();
    for (size_t k = 0; k < basis->count; k++) {
        double exponents[IADP_MAX_STATES];
        for (size_t i = 0; i < states; i++) {
            exponents[i] = basis->exponents[k][i];
        }
        cJSON_AddItemToArray(terms, iadp_json_vector(exponents, states));
    }
    return terms;
}

static cJSON *value_to_json(const iadp_param *param, const iadp_dims *dims, const void *source) {
    switch (param->kind) {
    case IADP_PARAM_NUMBER:
        return number_or_null(*(const double *)source);
    case IADP_PARAM_INTEGER:
        return cJSON_CreateNumber((double)*(const int64_t *)source);
    case IADP_PARAM_FLAG:
        return cJSON_CreateBool(*(const bool *)source);
    case IADP_PARAM_CHOICE:
        return *(const int *)source < 0 ? cJSON_CreateNull()
                                        : cJSON_CreateString(param->choices[*(const int *)source]);
    case IADP_PARAM_BASIS:
        return basis_to_json(source, dims->states);
    case IADP_PARAM_GROUP:
        return cJSON_CreateObject();
    default:
        return array_to_json(param, dims, source);
    }
}

void iadp_params_fill(const iadp_param *table, const iadp_dims *dims, const void *values,
                      cJSON *object) {
    for (const iadp_param *param = table; param->name != NULL; param++) {
        const void *source = (const char *)values + param->offset;
        cJSON *member = iadp_json_member(object, param->name);
        if (member == NULL || cJSON_IsNull(member)) {
            cJSON_Delete(cJSON_DetachItemViaPointer(object, member));
            member = value_to_json(param, dims, source);
            if (!cJSON_AddItemToObject(object, param->name, member)) {
                cJSON_Delete(member);
                return;
            }
        }
        if (param->kind == IADP_PARAM_GROUP && cJSON_IsObject(member)) {
            iadp_params_fill(param->members, dims, source, member);
        }
    }
}
