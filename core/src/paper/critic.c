#include "paper/critic.h"

#include "numbers.h"

#include <stdio.h>

size_t iadp_critic_size(const iadp_config *config) {
    return sizeof(iadp_critic) + iadp_buffer_storage(&config->paper) * sizeof(double);
}

static bool is_diagonal(size_t N, const double *A) {
    for (size_t i = 0; i < N * N; i++) {
        if (A[i] != 0 && i % (N + 1) != 0) {
            return false;
        }
    }
    return true;
}

void iadp_critic_init(iadp_controller *controller, iadp_knowledge own) {
    iadp_critic *critic = (iadp_critic *)controller;
    const iadp_config *config = controller->config;
    const iadp_paper_settings *settings = &config->paper;
    size_t N = settings->basis.count;
    iadp_monomials_init(&critic->terms, &settings->basis, config->plant.n);
    iadp_pack(critic->weights, own.count > 0 ? iadp_paper_stored_weights(own) : settings->weights,
              N);
    critic->diagonal_rate = is_diagonal(N, settings->Gamma);
    iadp_buffer_init(&critic->buffer, settings, config->plant.period, critic->storage);
    critic->policy = (iadp_policy){.plant = &config->plant,
                                   .setpoint = controller->setpoint,
                                   .critic = &critic->terms,
                                   .weights = critic->weights,
                                   .g_bar = settings->g_bar,
                                   .R = config->objective.R};
    iadp_pack(critic->policy.above, config->objective.beta, config->plant.m);
    iadp_pack(critic->policy.below, config->objective.beta, config->plant.m);
}

void iadp_critic_act(iadp_critic *critic, const double *g, const double *x, double *u) {
    const iadp_plant *plant = critic->policy.plant;
    critic->policy.g_bar = g;
    if (!iadp_policy_command(&critic->policy, x, critic->command)) {
        critic->overflowed = true;
    }
    iadp_pack(u, critic->overflowed ? plant->u_safe : critic->command, plant->m);
}

/* Theta + W'Y, with the weights as they are now. */
static double bellman_error(const iadp_critic *critic, const double *entry) {
    size_t N = critic->terms.count;
    return entry[N] + iadp_dot(N, critic->weights, entry);
}

/* Replay is most of a step, and four sums side by side keep the processor busy where one cannot. */
static void replay_four(const iadp_critic *critic, const double *entries, double gain,
                        double *restrict gradient) {
    size_t N = critic->terms.count;
    const double *Y[] = {entries, entries + N + 1, entries + 2 * (N + 1), entries + 3 * (N + 1)};
    double error[] = {Y[0][N], Y[1][N], Y[2][N], Y[3][N]};
    for (size_t k = 0; k < N; k++) {
        for (size_t l = 0; l < 4; l++) {
            error[l] += critic->weights[k] * Y[l][k];
        }
    }
    for (size_t k = 0; k < N; k++) {
        gradient[k] += gain * (error[0] * Y[0][k] + error[1] * Y[1][k] + error[2] * Y[2][k] +
                               error[3] * Y[3][k]);
    }
}

static void error_gradient(const iadp_critic *critic, const double *current, double *gradient) {
    const iadp_paper_settings *settings = &critic->base.config->paper;
    size_t N = critic->terms.count;
    for (size_t k = 0; k < N; k++) {
        gradient[k] = settings->k_c * critic->residual * current[k];
    }
    size_t l = 0;
    for (; l + 4 <= critic->buffer.count; l += 4) {
        replay_four(critic, &critic->buffer.entries[l * (N + 1)], settings->k_e, gradient);
    }
    for (; l < critic->buffer.count; l++) {
        const double *entry = &critic->buffer.entries[l * (N + 1)];
        iadp_add_scaled(N, settings->k_e * bellman_error(critic, entry), entry, gradient);
    }
}

/* The step is one period even after lost samples, since a longer one could be unstable. */
static bool descend(iadp_critic *critic, const double *gradient) {
    const iadp_config *config = critic->base.config;
    size_t N = critic->terms.count;
    double next[IADP_MAX_TERMS];
    for (size_t k = 0; k < N; k++) {
        const double *rate = &config->paper.Gamma[k * N];
        double slope = critic->diagonal_rate ? rate[k] * gradient[k] : iadp_dot(N, rate, gradient);
        next[k] = critic->weights[k] - config->plant.period * slope;
        if (!isfinite(next[k])) {
            return false;
        }
    }
    iadp_pack(critic->weights, next, N);
    return true;
}

bool iadp_critic_learn(iadp_critic *critic, const double *e, const double *motion,
                       double extra_cost) {
    const iadp_config *config = critic->base.config;
    double entry[IADP_MAX_TERMS + 1];
    iadp_monomials_rates(&critic->terms, e, motion, entry);
    entry[critic->terms.count] =
        iadp_quadratic_form(config->plant.n, config->objective.Q, e) +
        iadp_input_cost(&config->objective, config->plant.m, critic->command) + extra_cost;
    double residual = bellman_error(critic, entry);
    critic->overflowed |= !isfinite(residual);
    if (critic->overflowed) {
        return false;
    }
    critic->residual = residual;
    if (critic->base.learning) {
        double gradient[IADP_MAX_TERMS];
        error_gradient(critic, entry, gradient);
        critic->overflowed = !descend(critic, gradient);
        iadp_buffer_offer(&critic->buffer, entry);
    }
    return !critic->overflowed;
}

/* An entry holds the cost of the error from the old setpoint, and cannot be brought up to date. */
void iadp_critic_setpoint_changed(iadp_controller *controller, const double *previous) {
    (void)previous;
    iadp_buffer_clear(&((iadp_critic *)controller)->buffer);
}

void iadp_critic_report(const iadp_controller *controller, iadp_report *report) {
    const iadp_critic *critic = (const iadp_critic *)controller;
    const iadp_buffer *buffer = &critic->buffer;
    report->phase = controller->learning ? "learning" : "frozen";
    report->residual = critic->residual;
    report->rank = buffer->checked.rank;
    report->full_rank = buffer->N;
    report->sigma_min = buffer->checked.smallest;
    report->richness = (double)report->rank / (double)buffer->N;
    if (critic->overflowed) {
        report->advice = "The weights overflowed. Lower Gamma, k_c or k_e, or shorten the period.";
    } else if (controller->learning && buffer->capacity < buffer->N) {
        report->advice = "The buffer has fewer entries than the basis has terms, so the rank "
                         "condition cannot hold. Raise buffer_size.";
    }
}

const iadp_basis *iadp_critic_basis(const iadp_controller *controller) {
    return &controller->config->paper.basis;
}

void iadp_critic_weights(const iadp_controller *controller, double *weights) {
    const iadp_critic *critic = (const iadp_critic *)controller;
    iadp_pack(weights, critic->weights, critic->terms.count);
}

iadp_experience_shape iadp_critic_experience_shape(const iadp_controller *controller) {
    const iadp_buffer *buffer = &((const iadp_critic *)controller)->buffer;
    return (iadp_experience_shape){buffer->capacity, buffer->N + 1};
}

void iadp_critic_experience_name(const iadp_controller *controller, size_t column, char *name,
                                 size_t capacity) {
    if (column < controller->config->paper.basis.count) {
        snprintf(name, capacity, "Y%zu", column + 1);
    } else {
        snprintf(name, capacity, "Theta");
    }
}

size_t iadp_critic_experience(const iadp_controller *controller, double *entries) {
    const iadp_buffer *buffer = &((const iadp_critic *)controller)->buffer;
    iadp_pack(entries, buffer->entries, buffer->count * (buffer->N + 1));
    return buffer->count;
}

size_t iadp_critic_knowledge_count(const iadp_controller *controller) {
    return iadp_paper_stored_count(controller->config);
}

void iadp_critic_save(const iadp_controller *controller, double *own) {
    iadp_paper_store(controller->config, ((const iadp_critic *)controller)->weights, own);
}
