/* The model sampled at the controller's period, and loops closed around it. */
#ifndef IADP_PLUS_LOOP_H
#define IADP_PLUS_LOOP_H

#include "doubling.h"
#include "iadp/controller.h"

/* x' = F x + G u, at a cost of x'Qx + u'Ru a period. */
typedef struct {
    size_t n, m;
    double F[PLUS_SQUARE], G[PLUS_OBLONG];
    double Q[PLUS_SQUARE], R[IADP_MAX_INPUTS];
} plus_loop;

/* The trapezoidal rule, which undoes exactly how the rows were taken. The future's motion is
 * discounted at the rate `discount`, per period. */
void iadp_plus_loop_init(plus_loop *loop, const iadp_config *config, const plus_model *model,
                         double discount);

/* Of setting a loop up and beginning to optimise it. */
static inline size_t iadp_plus_loop_setup_work(const plus_loop *loop) {
    return 4 * loop->n * loop->n * (loop->n + loop->m + 4);
}

/* Begins the Riccati equation with R multiplied by `restraint`, and reads the gain (m x n) off it.
 */
void iadp_plus_loop_optimise(const plus_loop *loop, double restraint, int limit,
                             plus_doubling *doubling);
bool iadp_plus_loop_gain(const plus_loop *loop, double restraint, const plus_doubling *doubling,
                         double *K);

/* F - G K */
void iadp_plus_loop_close(const plus_loop *loop, const double *K, double *closed);

/* H += K'RK, where H has rows of `stride` entries. */
void iadp_plus_loop_add_effort(const plus_loop *loop, const double *K, size_t stride, double *H);

/* Begins the cost of a gain whose commands take `delay` periods to act. */
void iadp_plus_loop_evaluate(const plus_loop *loop, const double *K, double delay, int limit,
                             plus_doubling *doubling);

/* The gain that acts now on the state that the ideal loop reaches `delay` periods from now. */
size_t iadp_plus_loop_anticipate(const plus_loop *loop, const double *K, double delay,
                                 double *anticipating);

#endif
