/* What the paper's three controllers share: a single critic, its saturating policy, and the
 * off-policy update of its weights. They differ only in the motion and cost that they give it. */
#ifndef IADP_PAPER_CRITIC_H
#define IADP_PAPER_CRITIC_H

#include "controller_ops.h"
#include "paper/buffer.h"
#include "paper/derivative.h"
#include "paper/settings.h"

typedef struct {
    iadp_controller base;
    iadp_policy policy;
    double command[IADP_MAX_INPUTS]; /* u, as last written by act */
    double residual;
    bool diagonal_rate; /* Gamma is diagonal */
    bool overflowed;
    iadp_derivative derivative;
    iadp_buffer buffer;
    iadp_monomials terms;
    double weights[IADP_MAX_TERMS];
    double storage[]; /* the buffer's */
} iadp_critic;

/* u = -beta tanh(g' grad Phi' W / (2 beta R)), for the input matrix g (n x m). */
void iadp_critic_act(iadp_critic *critic, const double *g, const double *x, double *u);

/* One Euler step of dW/dt = -Gamma [k_c Y (Theta + W'Y) + k_e sum of Y_l (Theta_l + W'Y_l)], with
 * Y = grad Phi(e) motion and Theta = e'Qe + W(u) + extra_cost. If the weights would overflow, it
 * keeps the last ones and returns false, and from then on act gives the safe inputs. */
bool iadp_critic_learn(iadp_critic *critic, const double *e, const double *motion,
                       double extra_cost);

size_t iadp_critic_size(const iadp_config *config);
void iadp_critic_init(iadp_controller *controller, iadp_knowledge own);
void iadp_critic_setpoint_changed(iadp_controller *controller, const double *previous);
void iadp_critic_report(const iadp_controller *controller, iadp_report *report);
const iadp_basis *iadp_critic_basis(const iadp_controller *controller);
void iadp_critic_weights(const iadp_controller *controller, double *weights);
iadp_experience_shape iadp_critic_experience_shape(const iadp_controller *controller);
void iadp_critic_experience_name(const iadp_controller *controller, size_t column, char *name,
                                 size_t capacity);
size_t iadp_critic_experience(const iadp_controller *controller, double *entries);
size_t iadp_critic_knowledge_count(const iadp_controller *controller);
void iadp_critic_save(const iadp_controller *controller, double *own);

/* The members of iadp_controller_ops that all three have in common. */
#define IADP_CRITIC_OPS                                                                          \
    .defaults = iadp_paper_defaults, .terms = iadp_paper_terms, .complete = iadp_paper_complete, \
    .inherit = iadp_paper_inherit, .size = iadp_critic_size, .init = iadp_critic_init,           \
    .setpoint_changed = iadp_critic_setpoint_changed, .report = iadp_critic_report,              \
    .basis = iadp_critic_basis, .weights = iadp_critic_weights,                                  \
    .experience_shape = iadp_critic_experience_shape,                                            \
    .experience_name = iadp_critic_experience_name, .experience = iadp_critic_experience,        \
    .knowledge_count = iadp_critic_knowledge_count, .save = iadp_critic_save

#endif
