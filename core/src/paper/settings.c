#include "paper/settings.h"

#include "basis.h"
#include "controller_ops.h"
#include "matrix.h"
#include "numbers.h"

enum {
    PAPER_BUFFER_SIZE = 8,
    FILTER_PERIODS = 10,
    LAYOUT_VERSION = 1
};

enum {
    AT_VERSION,
    AT_TERMS,
    AT_WEIGHTS
};

size_t iadp_paper_terms(const iadp_config *config) {
    return config->paper.basis.count;
}

static void reset_sized_by_basis(iadp_config *config) {
    iadp_dims dims = iadp_config_dims(config);
    for (const iadp_param *param = config->type->params; param->name != NULL; param++) {
        if (param->rows == IADP_DIM_TERMS) {
            iadp_param_reset(param, &dims, config);
        }
    }
}

void iadp_paper_defaults(iadp_config *config) {
    config->paper.inherited_basis.count = 0;
    iadp_basis_quadratic(&config->paper.basis, config->plant.n);
    reset_sized_by_basis(config);
}

/* Gamma is too large to copy to the stack, so it is factored in its lower triangle, which is then
 * restored from the upper one. */
static bool is_positive_definite(size_t N, double *Gamma) {
    double diagonal[IADP_MAX_TERMS];
    for (size_t i = 0; i < N; i++) {
        diagonal[i] = Gamma[i * N + i];
    }
    bool definite = iadp_cholesky(N, Gamma);
    for (size_t i = 0; i < N; i++) {
        for (size_t j = 0; j < i; j++) {
            Gamma[i * N + j] = Gamma[j * N + i];
        }
        Gamma[i * N + i] = diagonal[i];
    }
    return definite;
}

static bool check_learning_rate(iadp_paper_settings *settings, iadp_error *error) {
    size_t N = settings->basis.count;
    if (!iadp_matrix_is_symmetric(N, settings->Gamma)) {
        return iadp_fail_field(error, "Gamma", "must be symmetric");
    }
    return is_positive_definite(N, settings->Gamma) ||
           iadp_fail_field(error, "Gamma",
                           "must be positive definite, such as 1e-4; to freeze the weights, set "
                           "learn to false");
}

static bool check_input_matrix(const iadp_plant *plant, const double *g_bar, iadp_error *error) {
    if (isnan(g_bar[0])) {
        return iadp_fail_field(error, "g_bar",
                               "is missing: give a rough input matrix of %zu x %zu (states x "
                               "inputs), or use iadp-plus, which estimates it",
                               plant->n, plant->m);
    }
    return iadp_matrix_has_full_column_rank(plant->n, plant->m, g_bar) ||
           iadp_fail_field(error, "g_bar",
                           "is rank-deficient: it needs full column rank (%zu), so that each input "
                           "moves the state in a direction of its own",
                           plant->m);
}

static bool adopt_inherited_weights(iadp_paper_settings *settings, size_t n, iadp_error *error) {
    const iadp_basis *inherited = &settings->inherited_basis;
    if (inherited->count == 0) {
        return true;
    }
    bool same = inherited->count == settings->basis.count;
    for (size_t k = 0; same && k < inherited->count; k++) {
        same = memcmp(inherited->exponents[k], settings->basis.exponents[k], n) == 0;
    }
    if (!same) {
        return iadp_fail_field(error, "basis",
                               "differs from the one that from_run learned with; leave it out");
    }
    memcpy(settings->weights, settings->inherited_weights, sizeof settings->weights);
    return true;
}

bool iadp_paper_complete(iadp_config *config, const iadp_model *model, iadp_error *error) {
    iadp_paper_settings *settings = &config->paper;
    const iadp_plant *plant = &config->plant;
    bool needs_terms = config->type->needs_terms;
    if (needs_terms && (model == NULL || !model->offers_terms)) {
        return iadp_fail_field(error, "type",
                               "%s is model-based: it needs the plant's f, g and k, and this plant "
                               "has no model for it; use iadp or iadp-plus, which need none",
                               config->type->name);
    }
    if (settings->buffer_size == IADP_INTEGER_UNSET) {
        settings->buffer_size = (int64_t)fmax(PAPER_BUFFER_SIZE, (double)settings->basis.count);
    }
    if (isnan(settings->derivative_time)) {
        settings->derivative_time = FILTER_PERIODS * plant->period;
    }
    return iadp_basis_check(&settings->basis, plant->n, error) &&
           adopt_inherited_weights(settings, plant->n, error) &&
           check_learning_rate(settings, error) &&
           (needs_terms || check_input_matrix(plant, settings->g_bar, error));
}

static size_t stored_g_bar_count(const iadp_config *config) {
    return config->type->needs_terms ? 0 : config->plant.n * config->plant.m;
}

static size_t stored_count(const iadp_config *config, size_t N) {
    return AT_WEIGHTS + N + N * config->plant.n + stored_g_bar_count(config);
}

size_t iadp_paper_stored_count(const iadp_config *config) {
    return stored_count(config, config->paper.basis.count);
}

void iadp_paper_store(const iadp_config *config, const double *weights, double *own) {
    const iadp_basis *basis = &config->paper.basis;
    own[AT_VERSION] = LAYOUT_VERSION;
    own[AT_TERMS] = (double)basis->count;
    double *next = iadp_pack(own + AT_WEIGHTS, weights, basis->count);
    for (size_t k = 0; k < basis->count; k++) {
        for (size_t i = 0; i < config->plant.n; i++) {
            *next++ = basis->exponents[k][i];
        }
    }
    iadp_pack(next, config->paper.g_bar, stored_g_bar_count(config));
}

const double *iadp_paper_stored_weights(iadp_knowledge own) {
    return own.values + AT_WEIGHTS;
}

static bool is_count(double value, double most) {
    return value >= 0 && value <= most && value == floor(value);
}

bool iadp_paper_inherit(iadp_config *config, iadp_knowledge own, iadp_error *error) {
    if (own.count <= AT_WEIGHTS || own.values[AT_VERSION] != LAYOUT_VERSION ||
        !is_count(own.values[AT_TERMS], IADP_MAX_TERMS) ||
        own.count != stored_count(config, (size_t)own.values[AT_TERMS])) {
        return iadp_fail_unreadable_knowledge(error);
    }
    iadp_paper_settings *settings = &config->paper;
    iadp_basis basis = {.count = (size_t)own.values[AT_TERMS]};
    const double *next =
        iadp_unpack(own.values + AT_WEIGHTS, settings->inherited_weights, basis.count);
    for (size_t k = 0; k < basis.count; k++) {
        for (size_t i = 0; i < config->plant.n; i++, next++) {
            if (!is_count(*next, IADP_MAX_DEGREE)) {
                return iadp_fail_unreadable_knowledge(error);
            }
            basis.exponents[k][i] = (uint8_t)*next;
        }
    }
    iadp_unpack(next, settings->g_bar, stored_g_bar_count(config));
    settings->basis = settings->inherited_basis = basis;
    reset_sized_by_basis(config);
    return adopt_inherited_weights(settings, config->plant.n, error);
}
