/* A frozen policy, in the one form that every controller's fits. Controllers act through it, and
 * it is what is evaluated and exported as C, so the three cannot drift apart.
 *
 *   e    = x - setpoint, wrapped
 *   z    = e, held between -reach_below and reach
 *   V    = e'Pe + weights' critic(z)
 *   g    = g_bar + sum over f of features(z)[f] g_slopes[f]
 *   s    = -gain e - R^-1 g' grad V / 2
 *   u[j] = trim[j] + room tanh(s[j] / room), where room is above[j] if s[j] > 0, else below[j]
 *
 * and u is then held within the plant's input limits. It only points at the controller's numbers,
 * and a part that is NULL is left out. */
#ifndef IADP_POLICY_H
#define IADP_POLICY_H

#include "basis.h"

typedef struct {
    const iadp_plant *plant;
    const double *setpoint;         /* n */
    const double *reach;            /* n, how far the polynomials are trusted */
    const double *reach_below;      /* n, the same downwards; NULL where it is the same */
    const double *P;                /* n x n, symmetric */
    const iadp_monomials *critic;   /* N terms */
    const double *weights;          /* N */
    const double *g_bar;            /* n x m; without it, V does not enter s */
    const double *R;                /* m; needed with g_bar */
    const iadp_monomials *features; /* F terms */
    const double *g_slopes;         /* F matrices of n x m */
    const double *gain;             /* m x n */
    double trim[IADP_MAX_INPUTS];
    double above[IADP_MAX_INPUTS], below[IADP_MAX_INPUTS]; /* 0 or more */
} iadp_policy;

/* Writes the command (m) at `x`. If the arithmetic overflows, it writes the safe inputs and
 * returns false. */
bool iadp_policy_command(const iadp_policy *policy, const double *x, double *u);

double iadp_policy_value(const iadp_policy *policy, const double *x);

/* The slope -ds/de at the setpoint (m x n). */
void iadp_policy_gain(const iadp_policy *policy, double *gain);

/* Writes the policy as C99, in the manner of snprintf. */
size_t iadp_policy_source(const iadp_policy *policy, char *text, size_t capacity);

#endif
