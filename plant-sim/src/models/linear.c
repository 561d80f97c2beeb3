/* The user's own dx = A x + B u. */
#include "model.h"

#include <string.h>

enum {
    A_VALUES = 0,
    B_VALUES = IADP_MAX_STATES * IADP_MAX_STATES
};

void sim_linear_derivative(size_t n, size_t m, const double *A, const double *B, const double *x,
                           const double *u, double *dx) {
    for (size_t i = 0; i < n; i++) {
        double sum = 0;
        for (size_t j = 0; j < n; j++) {
            sum += A[i * n + j] * x[j];
        }
        for (size_t j = 0; j < m; j++) {
            sum += B[i * m + j] * u[j];
        }
        dx[i] = sum;
    }
}

static void derivative(const sim_physics *physics, const double *x, const double *u, double *dx) {
    sim_linear_derivative(physics->n, physics->m, &physics->values[A_VALUES],
                          &physics->values[B_VALUES], x, u, dx);
}

static const cJSON *given(const cJSON *options, const char *name) {
    const cJSON *member = iadp_json_member(options, name);
    return cJSON_IsNull(member) ? NULL : member;
}

static size_t length_of(const cJSON *value) {
    return cJSON_IsArray(value) ? (size_t)cJSON_GetArraySize(value) : 1;
}

/* A flat list is B's only column, or its only row when there is one state. */
static size_t columns_of(const cJSON *B, size_t n) {
    if (B != NULL && cJSON_IsArray(B->child)) {
        return length_of(B->child);
    }
    return n == 1 ? length_of(B) : 1;
}

static void name_signals(sim_model *model) {
    static const char *const states[] = {"x1", "x2",  "x3",  "x4",  "x5",  "x6",  "x7",  "x8",
                                         "x9", "x10", "x11", "x12", "x13", "x14", "x15", "x16"};
    static const char *const inputs[] = {"u1", "u2", "u3", "u4", "u5", "u6", "u7", "u8"};
    for (size_t i = 0; i < model->n; i++) {
        model->states[i] = (sim_state){states[i], "", .start = 0.1, .min = -10, .max = 10};
    }
    for (size_t j = 0; j < model->m; j++) {
        model->inputs[j] = (sim_input){inputs[j], "", -10, 10};
    }
}

static bool shape(sim_model *model, const cJSON *options, sim_physics *physics, iadp_error *error) {
    static const double default_A[] = {0, 1, 2, -1}, default_B[] = {0, 1};
    const cJSON *A = given(options, "A"), *B = given(options, "B");
    model->n = cJSON_IsArray(A) || cJSON_IsNumber(A) ? length_of(A) : 2;
    model->m = columns_of(B, model->n);
    if (model->n < 1 || model->n > IADP_MAX_STATES) {
        return iadp_fail_field(error, "A", "must have 1 to %d rows, one for each state, not %zu",
                               IADP_MAX_STATES, model->n);
    }
    if (model->m < 1 || model->m > IADP_MAX_INPUTS) {
        return iadp_fail_field(error, "B", "must have 1 to %d columns, one for each input, not %zu",
                               IADP_MAX_INPUTS, model->m);
    }
    if (B == NULL && model->n != 2) {
        return iadp_fail_field(error, "B", "is missing; give it as many rows as A has, %zu",
                               model->n);
    }
    memcpy(&physics->values[A_VALUES], default_A, sizeof default_A);
    memcpy(&physics->values[B_VALUES], default_B, sizeof default_B);
    name_signals(model);
    return true;
}

#define MATRIX(name_, index, cols_)                                                             \
    .name = (name_), .offset = offsetof(sim_physics, values[index]), .kind = IADP_PARAM_MATRIX, \
    .rows = IADP_DIM_STATES, .cols = (cols_), .initial = NAN

static const iadp_param params[] = {
    {MATRIX("A", A_VALUES, IADP_DIM_STATES),
     .help = "The state matrix of dx = A x + B u, with a row for each of up to 16 states."},
    {MATRIX("B", B_VALUES, IADP_DIM_INPUTS),
     .help =
         "The input matrix, with a row for each state and a column for each of up to 8 inputs."},
    {0}};

const sim_model sim_linear = {
    .name = "linear",
    .summary = "Your own linear plant, dx = A x + B u. The default has poles at 1 and -2.",
    .period = 0.002,
    .duration = 10,
    .max_step = INFINITY,
    .params = params,
    .derivative = derivative,
    .shape = shape,
};
