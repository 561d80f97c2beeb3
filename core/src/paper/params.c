#include "paper/settings.h"

#include <math.h>

#define SQRT_2 1.41421356237309504880

#define SETTING(member, ...) \
    { .name = #member, .offset = offsetof(iadp_config, paper.member), __VA_ARGS__ }

#define G_BAR(...)                                                                              \
    SETTING(g_bar, .kind = IADP_PARAM_MATRIX, .rows = IADP_DIM_STATES, .cols = IADP_DIM_INPUTS, \
            .initial = NAN, __VA_ARGS__)

#define C_BAR(text) \
    SETTING(c_bar, .range = IADP_RANGE_NOT_NEGATIVE, .initial = 2, .advanced = true, .help = (text))

#define UNUSED_HELP "Unused. It is accepted so that a request for iadp needs only its type changed."
#define UNUSED_PARAMS G_BAR(.advanced = true, .help = UNUSED_HELP), C_BAR(UNUSED_HELP)

#define CRITIC_PARAMS                                                                              \
    SETTING(basis, .kind = IADP_PARAM_BASIS, .advanced = true,                                     \
            .help = "The critic's monomials, each as its exponents. By default, all the "          \
                    "quadratic ones."),                                                            \
        SETTING(weights, .kind = IADP_PARAM_VECTOR, .rows = IADP_DIM_TERMS, .advanced = true,      \
                .help = "The critic's initial weights. Those of from_run take their place."),      \
        SETTING(Gamma, .kind = IADP_PARAM_MATRIX, .rows = IADP_DIM_TERMS, .cols = IADP_DIM_TERMS,  \
                .initial = 1e-4, .compact = true,                                                  \
                .help = "Learning rate, symmetric and positive definite. If it is too large, the " \
                        "weights overflow."),                                                      \
        SETTING(k_c, .range = IADP_RANGE_NOT_NEGATIVE, .initial = 5,                               \
                .help = "Gain on the current sample's Bellman error."),                            \
        SETTING(k_e, .range = IADP_RANGE_NOT_NEGATIVE, .initial = 3,                               \
                .help = "Gain on each replayed sample's Bellman error.")

#define BUFFER_PARAMS                                                                              \
    SETTING(buffer_size, .kind = IADP_PARAM_INTEGER, .range = IADP_RANGE_BETWEEN, .min = 1,        \
            .max = IADP_MAX_BUFFER, .initial = NAN, .advanced = true,                              \
            .help = "Samples kept for replay. By default 8, or one for each term of the basis if " \
                    "that is more, as the rank condition needs."),                                 \
        SETTING(buffer_stride, .unit = "samples", .kind = IADP_PARAM_INTEGER,                      \
                .range = IADP_RANGE_BETWEEN, .min = 1, .max = 1e6, .initial = 1, .advanced = true, \
                .help = "The buffer is offered one sample in this many."),                         \
        SETTING(buffer_replacement, .kind = IADP_PARAM_CHOICE, .choices = REPLACEMENTS,            \
                .advanced = true,                                                                  \
                .help =                                                                            \
                    "A full buffer gives up its oldest entry, or one only if the exchange raises " \
                    "its rank or smallest singular value.")

static const char *const REPLACEMENTS[] = {"oldest", "singular-value", NULL};
static const char *const DERIVATIVES[] = {"measured", "difference", "filtered", NULL};

const iadp_param iadp_iadp_params[] = {
    G_BAR(.help = "A rough, constant input matrix of full column rank: how each input moves each "
                  "state's derivative. Built-in models supply one."),
    C_BAR("Bound on the time-delay estimate's error, per unit of change in the input."),
    CRITIC_PARAMS,
    BUFFER_PARAMS,
    SETTING(derivative, .kind = IADP_PARAM_CHOICE, .choices = DERIVATIVES, .advanced = true,
            .help = "The state's derivative: the plant's dx where it sends one and else a backward "
                    "difference; always that difference; or the difference, low-pass filtered."),
    SETTING(derivative_time, .unit = "s", .range = IADP_RANGE_NOT_NEGATIVE, .initial = NAN,
            .advanced = true,
            .help = "Time constant of the filtered derivative. By default, ten periods."),
    {0},
};

const iadp_param iadp_zsadp_params[] = {
    CRITIC_PARAMS,
    BUFFER_PARAMS,
    SETTING(attenuation, .range = IADP_RANGE_POSITIVE, .initial = 1, .advanced = true,
            .help = "The paper's gamma: the disturbance pays its square for each unit of energy."),
    UNUSED_PARAMS,
    {0},
};

const iadp_param iadp_tadp_params[] = {
    CRITIC_PARAMS,
    BUFFER_PARAMS,
    SETTING(rho, .range = IADP_RANGE_POSITIVE, .initial = 0.1, .advanced = true,
            .help = "Weight of the pseudo control in the cost."),
    SETTING(d_bound, .range = IADP_RANGE_NOT_NEGATIVE, .initial = SQRT_2 / 2, .advanced = true,
            .help = "Bound on the disturbance, per unit of the state's norm: d_M in the paper."),
    SETTING(l_bound, .range = IADP_RANGE_NOT_NEGATIVE, .initial = 0.4 * SQRT_2, .advanced = true,
            .help = "Bound on the disturbance's matched part, likewise: l_M in the paper."),
    UNUSED_PARAMS,
    {0},
};
