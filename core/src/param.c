#include "iadp/param.h"

#include <math.h>
#include <string.h>

size_t iadp_dim_size(iadp_dim dim, const iadp_dims *dims) {
    switch (dim) {
    case IADP_DIM_STATES:
        return dims->states;
    case IADP_DIM_INPUTS:
        return dims->inputs;
    case IADP_DIM_TERMS:
        return dims->terms;
    default:
        return 1;
    }
}

static size_t entry_count(const iadp_param *param, const iadp_dims *dims) {
    return iadp_dim_size(param->rows, dims) * iadp_dim_size(param->cols, dims);
}

static void reset_numbers(const iadp_param *param, const iadp_dims *dims, double *numbers) {
    bool diagonal =
        param->kind == IADP_PARAM_MATRIX && param->rows == param->cols && !isnan(param->initial);
    size_t stride = diagonal ? iadp_dim_size(param->cols, dims) + 1 : 1;
    for (size_t i = 0; i < entry_count(param, dims); i++) {
        numbers[i] = i % stride == 0 ? param->initial : 0;
    }
}

void iadp_param_reset(const iadp_param *param, const iadp_dims *dims, void *values) {
    void *value = (char *)values + param->offset;
    switch (param->kind) {
    case IADP_PARAM_INTEGER:
        *(int64_t *)value = isnan(param->initial) ? IADP_INTEGER_UNSET : (int64_t)param->initial;
        break;
    case IADP_PARAM_FLAG:
        *(bool *)value = param->initial != 0;
        break;
    case IADP_PARAM_CHOICE:
        *(int *)value = (int)param->initial;
        break;
    case IADP_PARAM_BASIS:
        memset(value, 0, sizeof(iadp_basis));
        break;
    case IADP_PARAM_GROUP:
        iadp_params_reset(param->members, dims, value);
        break;
    default:
        reset_numbers(param, dims, value);
    }
}

void iadp_params_reset(const iadp_param *table, const iadp_dims *dims, void *values) {
    for (const iadp_param *param = table; param->name != NULL; param++) {
        iadp_param_reset(param, dims, values);
    }
}

static bool check_number(const iadp_param *param, double value, iadp_error *error) {
    if (!isfinite(value)) {
        bool means_no_limit = value == param->initial;
        return means_no_limit || iadp_fail_field(error, param->name, "must be finite");
    }
    if (param->range == IADP_RANGE_POSITIVE && value <= 0) {
        return iadp_fail_field(error, param->name, "must be above 0, not %g", value);
    }
    if (param->range == IADP_RANGE_NOT_NEGATIVE && value < 0) {
        return iadp_fail_field(error, param->name, "must be 0 or more, not %g", value);
    }
    if (param->range == IADP_RANGE_BETWEEN && (value < param->min || value > param->max)) {
        return iadp_fail_field(error, param->name, "must be from %.15g to %.15g, not %.15g",
                               param->min, param->max, value);
    }
    return true;
}

static bool check_numbers(const iadp_param *param, size_t count, const double *numbers,
                          iadp_error *error) {
    if (isnan(param->initial) && isnan(numbers[0])) {
        return true;
    }
    for (size_t i = 0; i < count; i++) {
        if (!check_number(param, numbers[i], error)) {
            return false;
        }
    }
    return true;
}

static bool check_integer(const iadp_param *param, int64_t value, iadp_error *error) {
    bool unset = isnan(param->initial) && value == IADP_INTEGER_UNSET;
    return unset || check_number(param, (double)value, error);
}

static bool check_choice(const iadp_param *param, int choice, iadp_error *error) {
    for (int i = 0; param->choices[i] != NULL; i++) {
        if (i == choice) {
            return true;
        }
    }
    return iadp_fail_field(error, param->name, "has no choice number %d", choice);
}

static bool check_param(const iadp_param *param, const iadp_dims *dims, const void *value,
                        iadp_error *error) {
    switch (param->kind) {
    case IADP_PARAM_INTEGER:
        return check_integer(param, *(const int64_t *)value, error);
    case IADP_PARAM_CHOICE:
        return check_choice(param, *(const int *)value, error);
    case IADP_PARAM_GROUP:
        return iadp_params_check(param->members, dims, value, error) ||
               iadp_fail_within(error, param->name);
    case IADP_PARAM_FLAG:
    case IADP_PARAM_BASIS:
        return true;
    default:
        return check_numbers(param, entry_count(param, dims), value, error);
    }
}

bool iadp_params_check(const iadp_param *table, const iadp_dims *dims, const void *values,
                       iadp_error *error) {
    for (const iadp_param *param = table; param->name != NULL; param++) {
        if (!check_param(param, dims, (const char *)values + param->offset, error)) {
            return false;
        }
    }
    return true;
}
