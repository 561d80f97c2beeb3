#include "purity.h"

#include "numbers.h"
#include "regression.h"

void iadp_plus_purity_add(plus_purity *purity, const iadp_plant *plant, const iadp_sample *sample) {
    size_t n = plant->n;
    size_t width = n + plant->m;
    memmove(purity->changes[1], purity->changes[0],
            (PLUS_PURITY_LAGS - 1) * sizeof purity->changes[0]);
    iadp_state_difference(plant, sample->x, purity->last.x, purity->changes[0]);
    for (size_t j = 0; j < plant->m; j++) {
        purity->changes[0][n + j] = sample->u[j] - purity->last.u[j];
    }
    purity->last = *sample;
    /* The first inputs of a log often come from before its controller began. */
    if (++purity->count <= 2 * PLUS_PURITY_LAGS) {
        return;
    }
    for (size_t lag = 0; lag < PLUS_PURITY_LAGS; lag++) {
        double row[PLUS_PURITY_WIDTH];
        iadp_pack(iadp_pack(row, purity->changes[lag], n), &purity->changes[1][n], plant->m);
        for (size_t a = 0; a < width; a++) {
            iadp_add_scaled(width, row[a], row, &purity->products[lag][a * width]);
        }
    }
}

double iadp_plus_purity_freedom(const plus_purity *purity, const iadp_plant *plant, size_t j) {
    size_t width = plant->n + plant->m;
    size_t diagonal = (plant->n + j) * (width + 1);
    double freedom = NAN;
    for (size_t lag = 0; lag < PLUS_PURITY_LAGS; lag++) {
        plus_regression regression;
        iadp_plus_regression_clear(&regression, width);
        iadp_pack(regression.information, purity->products[lag], width * width);
        if (regression.information[diagonal] > 0 && iadp_plus_regression_solve(&regression)) {
            freedom = fmin(
                freedom, 1 / (regression.information[diagonal] * regression.covariance[diagonal]));
        }
    }
    return freedom;
}
