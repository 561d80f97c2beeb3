#include "lateness.h"

#include <string.h>

static const size_t CANDIDATES[PLUS_LATENESSES] = {0, 1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96};

/* No mismatch counts for more than this share of the range, or a slew limit would pass for delay.
 */
static const double WORST = 0.01;

void iadp_plus_lateness_add(plus_lateness *lateness, size_t m, const double *range,
                            const double *applied, const double *command) {
    for (size_t k = 0; k < PLUS_LATENESSES && lateness->count > 0; k++) {
        size_t age = CANDIDATES[k] < lateness->count ? CANDIDATES[k] + 1 : lateness->count;
        const double *earlier = lateness->commands[(lateness->count - age) % PLUS_HISTORY];
        for (size_t j = 0; j < m; j++) {
            double difference = (applied[j] - earlier[j]) / range[j];
            double square = difference * difference;
            lateness->mismatch[k] += square < WORST * WORST ? square : WORST * WORST;
        }
    }
    memcpy(lateness->commands[lateness->count++ % PLUS_HISTORY], command, m * sizeof *command);
}

double iadp_plus_lateness(const plus_lateness *lateness) {
    /* An input that follows no command, as when it is stuck, must not pass for a late one. */
    static const double CLEARLY_BETTER = 0.8;
    size_t best = 0;
    for (size_t k = 1; k < PLUS_LATENESSES; k++) {
        best = lateness->mismatch[k] < lateness->mismatch[best] ? k : best;
    }
    bool clear = lateness->mismatch[best] < CLEARLY_BETTER * lateness->mismatch[0];
    return clear ? (double)CANDIDATES[best] : 0;
}
