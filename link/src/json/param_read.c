#include "iadp/param_json.h"

#include "json/explain.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static bool is_whole(const cJSON *value, double least, double most) {
    return iadp_json_is_finite(value) && value->valuedouble == floor(value->valuedouble) &&
           value->valuedouble >= least && value->valuedouble <= most;
}

static bool is_list(const cJSON *value, size_t count) {
    return cJSON_IsArray(value) && (size_t)cJSON_GetArraySize(value) == count;
}

static const char *dim_name(iadp_dim dim) {
    static const char *const names[] = {"entry", "state", "input", "basis term"};
    return names[dim];
}

static bool fail_shape(const iadp_param *param, const iadp_dims *dims, const char *found,
                       iadp_error *error) {
    size_t rows = iadp_dim_size(param->rows, dims);
    size_t cols = iadp_dim_size(param->cols, dims);
    if (param->kind == IADP_PARAM_VECTOR) {
        return iadp_fail_field(error, param->name,
                               "%s; give a list of %zu finite number%s, one for each %s, or one "
                               "number for all",
                               found, rows, rows == 1 ? "" : "s", dim_name(param->rows));
    }
    return iadp_fail_field(error, param->name,
                           "%s; give a %zu x %zu matrix of finite numbers as a list of rows (a row "
                           "for each %s, a column for each %s)%s",
                           found, rows, cols, dim_name(param->rows), dim_name(param->cols),
                           rows == cols             ? ", or its diagonal, or one number"
                           : rows == 1 || cols == 1 ? ", or a flat list"
                                                    : "");
}

/* Reads a list whose length has been checked. `row` counts from 1, and is 0 for a flat list. */
static bool read_entries(const iadp_param *param, const iadp_dims *dims, const cJSON *list,
                         size_t row, double *target, size_t stride, iadp_error *error) {
    size_t index = 0;
    for (const cJSON *entry = list->child; entry != NULL; entry = entry->next, index++) {
        if (iadp_json_is_finite(entry)) {
            target[index * stride] = entry->valuedouble;
        } else if (cJSON_IsNull(entry) && isinf(param->initial)) {
            target[index * stride] = param->initial;
        } else {
            char place[32] = "";
            char found[192];
            if (row > 0) {
                snprintf(place, sizeof place, " of row %zu", row);
            }
            snprintf(found, sizeof found, "has an entry (number %zu%s) that is %s", index + 1,
                     place, iadp_found(entry).text);
            return fail_shape(param, dims, found, error);
        }
    }
    return true;
}

static bool read_rows(const iadp_param *param, const iadp_dims *dims, const cJSON *list,
                      double *target, iadp_error *error) {
    size_t cols = iadp_dim_size(param->cols, dims);
    size_t index = 0;
    for (const cJSON *row = list->child; row != NULL; row = row->next, index++) {
        if (!is_list(row, cols)) {
            char found[160];
            snprintf(found, sizeof found, "has a row (number %zu) that is %s", index + 1,
                     iadp_found(row).text);
            return fail_shape(param, dims, found, error);
        }
        if (!read_entries(param, dims, row, index + 1, target + index * cols, 1, error)) {
            return false;
        }
    }
    return true;
}

static bool read_array(const iadp_param *param, const cJSON *value, const iadp_dims *dims,
                       double *target, iadp_error *error) {
    bool matrix = param->kind == IADP_PARAM_MATRIX;
    size_t rows = iadp_dim_size(param->rows, dims);
    size_t cols = matrix ? iadp_dim_size(param->cols, dims) : 1;
    if (matrix && is_list(value, rows) && cJSON_IsArray(value->child)) {
        return read_rows(param, dims, value, target, error);
    }
    /* What is left gives a square matrix's diagonal, or all of a single row or column. */
    bool square = matrix && rows == cols;
    size_t count = square ? rows : rows * cols;
    size_t stride = square ? cols + 1 : 1;
    bool flat = (square || rows == 1 || cols == 1) && is_list(value, count);
    if (!flat && !(iadp_json_is_finite(value) && (square || !matrix))) {
        char found[128];
        snprintf(found, sizeof found, "is %s", iadp_found(value).text);
        return fail_shape(param, dims, found, error);
    }
    memset(target, 0, rows * cols * sizeof *target);
    if (flat) {
        return read_entries(param, dims, value, 0, target, stride, error);
    }
    for (size_t i = 0; i < count; i++) {
        target[i * stride] = value->valuedouble;
    }
    return true;
}

static bool read_choice(const iadp_param *param, const cJSON *value, int *target,
                        iadp_error *error) {
    iadp_names names = {.given = cJSON_IsString(value) ? value->valuestring : ""};
    for (int i = 0; param->choices[i] != NULL; i++) {
        iadp_names_offer(&names, param->choices[i]);
        if (names.matched) {
            *target = i;
            return true;
        }
    }
    return iadp_fail_field(error, param->name, "is %s; give one of: %s", iadp_found(value).text,
                           names.list);
}

static bool read_term(const cJSON *term, size_t states, uint8_t *exponents) {
    if (!is_list(term, states)) {
        return false;
    }
    for (const cJSON *exponent = term->child; exponent != NULL; exponent = exponent->next) {
        if (!is_whole(exponent, 0, UINT8_MAX)) {
            return false;
        }
        *exponents++ = (uint8_t)exponent->valuedouble;
    }
    return true;
}

static bool read_basis(const iadp_param *param, const cJSON *value, size_t states,
                       iadp_basis *target, iadp_error *error) {
    int count = cJSON_IsArray(value) ? cJSON_GetArraySize(value) : 0;
    if (count < 1 || count > IADP_MAX_TERMS) {
        return iadp_fail_field(error, param->name,
                               "is %s; give a list of 1 to %d terms, each a list of %zu exponents",
                               iadp_found(value).text, IADP_MAX_TERMS, states);
    }
    iadp_basis basis = {0};
    for (const cJSON *term = value->child; term != NULL; term = term->next) {
        if (!read_term(term, states, basis.exponents[basis.count++])) {
            return iadp_fail_field(error, param->name,
                                   "has a term (number %zu) that is %s; give a list of %zu whole "
                                   "exponents from 0 to 255, one for each state",
                                   basis.count,
                                   is_list(term, states) ? "not made of such exponents"
                                                         : iadp_found(term).text,
                                   states);
        }
    }
    *target = basis;
    return true;
}

static bool read_group(const iadp_param *param, const cJSON *value, iadp_dims *dims, void *target,
                       iadp_error *error) {
    if (!cJSON_IsObject(value)) {
        return iadp_fail_wanted(error, param->name, value, "an object");
    }
    const iadp_param *const tables[] = {param->members, NULL};
    return (iadp_params_only_known(tables, NULL, value, error) &&
            iadp_params_read(param->members, value, dims, target, error)) ||
           iadp_fail_within(error, param->name);
}

static bool read_value(const iadp_param *param, const cJSON *value, iadp_dims *dims, void *target,
                       iadp_error *error) {
    switch (param->kind) {
    case IADP_PARAM_NUMBER:
        if (!iadp_json_is_finite(value)) {
            return iadp_fail_wanted(error, param->name, value, "a finite number");
        }
        *(double *)target = value->valuedouble;
        return true;
    case IADP_PARAM_INTEGER:
        /* From 2^53 on, the text may have been rounded to another integer. */
        if (!is_whole(value, 1 - 0x1p53, 0x1p53 - 1)) {
            return iadp_fail_wanted(error, param->name, value, "a whole number below 2^53");
        }
        *(int64_t *)target = (int64_t)value->valuedouble;
        return true;
    case IADP_PARAM_FLAG:
        if (!cJSON_IsBool(value)) {
            return iadp_fail_wanted(error, param->name, value, "true or false");
        }
        *(bool *)target = cJSON_IsTrue(value);
        return true;
    case IADP_PARAM_CHOICE:
        return read_choice(param, value, target, error);
    case IADP_PARAM_BASIS:
        return read_basis(param, value, dims->states, target, error);
    case IADP_PARAM_GROUP:
        return read_group(param, value, dims, target, error);
    default:
        return read_array(param, value, dims, target, error);
    }
}

static void reset_sized_by_terms(const iadp_param *table, const iadp_dims *dims, void *values) {
    for (const iadp_param *param = table; param->name != NULL; param++) {
        if (param->kind == IADP_PARAM_GROUP) {
            reset_sized_by_terms(param->members, dims, (char *)values + param->offset);
        } else if (param->kind != IADP_PARAM_BASIS &&
                   (param->rows == IADP_DIM_TERMS || param->cols == IADP_DIM_TERMS)) {
            iadp_param_reset(param, dims, values);
        }
    }
}

bool iadp_params_read(const iadp_param *table, const cJSON *object, iadp_dims *dims, void *values,
                      iadp_error *error) {
    if (object != NULL && !cJSON_IsNull(object) && !cJSON_IsObject(object)) {
        return iadp_fail(error, "it is %s; give an object", iadp_found(object).text);
    }
    for (const iadp_param *param = table; param->name != NULL; param++) {
        const cJSON *value = iadp_json_member(object, param->name);
        if (value == NULL || cJSON_IsNull(value)) {
            continue;
        }
        void *target = (char *)values + param->offset;
        if (!read_value(param, value, dims, target, error)) {
            return false;
        }
        if (param->kind == IADP_PARAM_BASIS && dims->terms != ((iadp_basis *)target)->count) {
            dims->terms = ((iadp_basis *)target)->count;
            reset_sized_by_terms(table, dims, values);
        }
        const iadp_param alone[] = {*param, {0}};
        if (param->kind != IADP_PARAM_GROUP && !iadp_params_check(alone, dims, values, error)) {
            return false;
        }
    }
    return true;
}

bool iadp_params_only_known(const iadp_param *const *tables, const char *const *others,
                            const cJSON *object, iadp_error *error) {
    for (const cJSON *member = cJSON_IsObject(object) ? object->child : NULL; member != NULL;
         member = member->next) {
        iadp_names names = {.given = member->string};
        iadp_names_offer_all(&names, others);
        for (const iadp_param *const *table = tables; *table != NULL; table++) {
            for (const iadp_param *param = *table; param->name != NULL; param++) {
                iadp_names_offer(&names, param->name);
            }
        }
        if (!iadp_names_check_field(&names, error)) {
            return false;
        }
    }
    return true;
}
