#include "model.h"

#include "numbers.h"

void iadp_plus_felt_input(const plus_shape *shape, const double *taps, const double *row,
                          double *u) {
    memset(u, 0, shape->m * sizeof *u);
    for (size_t k = 0; k < PLUS_TAPS; k++) {
        if (taps[k] != 0) {
            iadp_add_scaled(shape->m, taps[k], &row[2 * shape->n + k * shape->m], u);
        }
    }
}

static double age_of_tap(size_t k) {
    return k < 2 ? (double)k : 1.5 * (double)(1U << (k - 2)) + 0.5;
}

double iadp_plus_tap_delay(const double *taps) {
    double delay = 0;
    for (size_t k = 0; k < PLUS_TAPS; k++) {
        delay += taps[k] * age_of_tap(k);
    }
    return delay;
}

void iadp_plus_taps_for_delay(double delay, double *taps) {
    size_t k = 1;
    while (k < PLUS_TAPS - 1 && age_of_tap(k) < delay) {
        k++;
    }
    memset(taps, 0, PLUS_TAPS * sizeof *taps);
    taps[k] = iadp_clamp((delay - age_of_tap(k - 1)) / (age_of_tap(k) - age_of_tap(k - 1)), 0, 1);
    taps[k - 1] = 1 - taps[k];
}

double iadp_plus_model_rate(const plus_shape *shape, const plus_model *model, size_t i,
                            const double *e, const double *u) {
    return iadp_dot(shape->n, &model->A[i * shape->n], e) +
           iadp_dot(shape->m, &model->B[i * shape->m], u);
}

bool iadp_plus_model_responds(const plus_shape *shape, const plus_model *model) {
    return iadp_dot(shape->n * shape->m, model->B, model->B) > 0;
}
