#include "residuals.h"

#include "numbers.h"

/* No residual is believed to be smaller than this share of the terms that it is left from. */
static const double PRECISION = 1e-10;
/* A level with few increments leans on the levels below as on this many more. */
static const double BORROWED = 5;
/* A variance needs this many increments to stand on its own. */
static const double FEWEST = 4;
/* Motion hides behind a sensor's steps until its power is this share of theirs. */
static const double HIDDEN = 1.0 / 8;
/* The probe is enough once the motion has this many times the power of the noise. */
static const double OVER_NOISE = 2000;

/* White noise in a state, as seen in the increments of its rate at a level, over that at level 0.
 */
static double white_share(size_t level) {
    return ldexp(1, -3 * (int)level);
}

static void age(double *variance) {
    for (size_t cell = 0; cell < PLUS_CELLS - PLUS_LEVELS; cell++) {
        double later = variance[cell + PLUS_LEVELS];
        variance[cell] = cell < PLUS_LEVELS ? fmax(variance[cell], later) : later;
    }
}

void iadp_plus_residuals_age(plus_residuals *residuals) {
    age(residuals->variance);
    age(residuals->coherent);
}

/* What a cell is assumed to have, and as how many increments that counts. */
typedef struct {
    double variance, count;
} expectation;

static expectation expected(const double *variance, size_t cell, double freedom, double power) {
    size_t level = cell % PLUS_LEVELS;
    if (level == 0) {
        double before = cell > 0 ? variance[cell - PLUS_LEVELS] : 0;
        return (expectation){before > 0 ? before : power, freedom < FEWEST ? FEWEST - freedom : 0};
    }
    double finer = variance[cell - 1];
    /* From a level to the next, noise falls eightfold or more, and a smooth error grows fourfold.
     */
    double trend = level > 1 && variance[cell - 2] > 0 ? finer / variance[cell - 2] : 0.25;
    return (expectation){finer > 0 ? finer * iadp_clamp(trend, 1.0 / 16, 4) : power, BORROWED};
}

void iadp_plus_residuals_measure(plus_residuals *residuals, const plus_shape *shape, size_t cell,
                                 const plus_summary *sums, const double *theta, double leverage) {
    size_t p = shape->n + shape->m;
    double squares =
        sums->yy - 2 * iadp_dot(p, theta, sums->zy) + iadp_quadratic_form(p, sums->zz, theta);
    double terms = sums->yy;
    for (size_t a = 0; a < p; a++) {
        terms += theta[a] * theta[a] * sums->zz[a * p + a];
    }
    double power = sums->yy / sums->count;
    double freedom = iadp_clamp(sums->count - leverage, 0, sums->count);
    expectation guess = expected(residuals->variance, cell, freedom, power);
    double variance = (fmax(squares, 0) + guess.count * guess.variance) / (freedom + guess.count);
    /* A few increments may fit by chance, so they are not believed far beyond those that follow. */
    if (cell + PLUS_LEVELS < PLUS_CELLS) {
        variance =
            fmax(variance, residuals->variance[cell + PLUS_LEVELS] / (FEWEST + freedom * freedom));
    }
    /* A sensor that seldom changes its count hides small motions, and does not disprove them. */
    double jump = residuals->quantum / shape->step;
    double hidden = jump * jump / 2 * white_share(cell % PLUS_LEVELS) - power / HIDDEN;
    residuals->variance[cell] = fmax(fmax(variance, PRECISION * terms / sums->count), hidden);
}

void iadp_plus_residuals_finish(plus_residuals *residuals) {
    double *coherent = residuals->coherent;
    iadp_pack(coherent, residuals->variance, PLUS_CELLS);
    for (size_t cell = PLUS_CELLS - 1; cell-- > 0;) {
        if ((cell + 1) % PLUS_LEVELS != 0 && coherent[cell] > 0) {
            coherent[cell] = fmax(coherent[cell], coherent[cell + 1] / 2);
        }
    }
}

static double greatest_at(const plus_residuals *residuals, size_t level) {
    double variance = 0;
    for (size_t cell = level; cell < PLUS_CELLS; cell += PLUS_LEVELS) {
        variance = fmax(variance, residuals->variance[cell]);
    }
    return variance;
}

/* Such a mean is like part of an increment over a third of the rows. Where that level is not yet
 * there, the trend of the levels below is carried on, for two levels at most. */
double iadp_plus_residuals_of_mean(const plus_residuals *residuals, double rows) {
    static const double SHARE = 0.2;
    double wanted = iadp_clamp(log2(fmax(rows, 1) / 3), 0, PLUS_LEVELS - 1);
    size_t level = (size_t)wanted;
    while (level > 0 && greatest_at(residuals, level) == 0) {
        level--;
    }
    double variance = rows > 0 ? greatest_at(residuals, level) : 0;
    double finer = level > 0 ? greatest_at(residuals, level - 1) : 0;
    double trend = finer > 0 ? iadp_clamp(variance / finer, white_share(1), 4) : 1;
    return SHARE * variance * pow(trend, fmin(wanted - (double)level, 2));
}

double iadp_plus_residuals_noisiness(const plus_residuals *residuals, const plus_shape *shape,
                                     const plus_summaries *summaries, size_t equation) {
    size_t newest = PLUS_CELLS - PLUS_LEVELS;
    size_t finest = summaries->count[newest] > summaries->count[PLUS_LEVELS] ? newest : PLUS_LEVELS;
    double noise = 1;
    double misfit = 1;
    double slow_misfit = 1;
    for (size_t level = 0; level < PLUS_LEVELS; level++) {
        plus_summary sums = iadp_plus_summary(summaries, shape, finest + level, equation);
        if (sums.count >= FEWEST && sums.yy > 0) {
            double power = sums.yy / sums.count;
            noise = residuals->variance[finest] * white_share(level) / power;
            slow_misfit = residuals->variance[finest + level] / power;
            misfit = fmin(misfit, slow_misfit);
        }
    }
    /* Curvature leaves a small share of the slow motion unexplained, and a disturbance much of it.
     */

    return fmin(fmax(fmax(OVER_NOISE * noise, misfit), slow_misfit * slow_misfit), 1);
}
