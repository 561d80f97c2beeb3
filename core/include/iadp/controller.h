/* Every controller, behind one interface. The caller owns all memory; nothing here allocates,
 * reads a clock or does I/O, so the same samples always give the same commands. */
#ifndef IADP_CONTROLLER_H
#define IADP_CONTROLLER_H

#include "iadp/baseline_settings.h"
#include "iadp/error.h"
#include "iadp/objective.h"
#include "iadp/paper_settings.h"
#include "iadp/param.h"
#include "iadp/plant.h"
#include "iadp/plus_settings.h"

typedef struct iadp_controller iadp_controller;

typedef struct {
    const char *name; /* such as "iadp" */
    const char *help;
    const iadp_param *params; /* its own settings; offsets are within iadp_config */
    bool learns;              /* it has weights, and knowledge to hand to a later run */
    bool learns_from_logs;    /* iadp_controller_observe teaches it */
    bool model_based;         /* it may be shown an iadp_model */
    bool needs_terms;         /* its samples must carry iadp_model_terms */
    const struct iadp_controller_ops *ops;
} iadp_controller_type;

/* Large (a full Gamma alone is 512 KiB): keep it on the heap, zeroed by calloc. */
typedef struct {
    const iadp_controller_type *type;
    iadp_plant plant;
    uint64_t seed;
    iadp_objective objective;
    bool learn;
    union {
        iadp_baseline_settings baseline;
        iadp_paper_settings paper;
        iadp_plus_settings plus;
    };
} iadp_config;

/* The types in order, then NULL; and the one with this name, or NULL. */
const iadp_controller_type *iadp_controller_type_at(size_t index);
const iadp_controller_type *iadp_controller_type_named(const char *name);

/* The settings that every type takes: Q, R, beta, setpoint and learn. */
extern const iadp_param iadp_common_params[];

/* What a controller learned, as numbers that can be stored. The first ones say which type and
 * layout the rest has, and every later release reads them. */
typedef struct {
    const double *values;
    size_t count;
} iadp_knowledge;

/* Set-up has three steps: init gives every setting its default; inherit, if there is an earlier
 * run to start from, checks that its knowledge fits and replaces defaults with the settings that
 * belong to it (the objective, basis and weights); then, after the caller's own changes, complete
 * derives what is still unset and validates the whole. `model` may be NULL. */
void iadp_config_init(iadp_config *config, const iadp_controller_type *type,
                      const iadp_plant *plant, uint64_t seed);
bool iadp_config_inherit(iadp_config *config, iadp_knowledge knowledge, iadp_error *error);
bool iadp_config_complete(iadp_config *config, const iadp_model *model, iadp_error *error);
iadp_dims iadp_config_dims(const iadp_config *config);

/* Refuses a setpoint (n) that is not finite or lies outside the plant's limits. */
bool iadp_setpoint_check(const iadp_plant *plant, const double *setpoint, iadp_error *error);

/* Builds a controller in `memory`, which is zeroed, has iadp_controller_size bytes, and is aligned
 * as by malloc. The completed `config` must outlive it. `knowledge` is empty, or was inherited. */
size_t iadp_controller_size(const iadp_config *config);
iadp_controller *iadp_controller_init(void *memory, const iadp_config *config,
                                      iadp_knowledge knowledge);

/* A period has two halves. Act is the short one: it writes the command `u` (m) for `sample`.
 * Learn, called with the same sample once the command is on its way, does the rest, and returns
 * false if the weights have overflowed. Call it also while learning is paused. */
void iadp_controller_act(iadp_controller *controller, const iadp_sample *sample, double *u);
bool iadp_controller_learn(iadp_controller *controller, const iadp_sample *sample);

/* The plant starts again: keep what was learned, and forget filters and integrators. */
void iadp_controller_restart(iadp_controller *controller);
void iadp_controller_set_setpoint(iadp_controller *controller, const double *setpoint);
void iadp_controller_set_learning(iadp_controller *controller, bool learn);

/* Learning from a log: observe each sample, whose input somebody else chose, then conclude, which
 * finishes any work that is spread over periods, or says why the log taught nothing. */
bool iadp_controller_observe(iadp_controller *controller, const iadp_sample *sample);
bool iadp_controller_conclude(iadp_controller *controller, iadp_error *error);

/* What the controller is doing. Reading it is cheap enough for every period. */
typedef struct {
    /* Static text: "fixed", "probing", "learning", "converged", "relearning" or "frozen". */
    const char *phase;
    const char *advice; /* static text that says why it cannot learn, or NULL */
    bool guarded;       /* the guard has the plant */
    double residual;    /* of the Bellman equation at the last sample; 0 if there is none */
    double richness;    /* of the data, from 0 to 1 */
    size_t rank;        /* of the experience buffer, when last checked */
    size_t full_rank;   /* the rank that it needs */
    double sigma_min;   /* its smallest singular value */
} iadp_report;

void iadp_controller_report(const iadp_controller *controller, iadp_report *report);

/* The controller near the setpoint: u = -gain (x - setpoint), and the input matrix it assumes. */
typedef struct {
    bool has_gain, has_g_bar;
    double gain[IADP_MAX_INPUTS * IADP_MAX_STATES];  /* m x n */
    double g_bar[IADP_MAX_STATES * IADP_MAX_INPUTS]; /* n x m */
} iadp_estimates;

void iadp_controller_estimates(const iadp_controller *controller, iadp_estimates *estimates);

/* The critic: V(x) = sum of weights[k] times term k of (x - setpoint). The basis never changes
 * during a run; it is NULL where there is no critic. `weights` takes one number for each term. */
const iadp_basis *iadp_controller_basis(const iadp_controller *controller);
void iadp_controller_weights(const iadp_controller *controller, double *weights);

/* Writes a term's name, such as "x1^2*x2". */
void iadp_basis_term_name(const iadp_basis *basis, size_t term, char *name, size_t capacity);

/* The replay buffer has `capacity` entries of `width` numbers, which stays so during a run. */
typedef struct {
    size_t capacity, width;
} iadp_experience_shape;

iadp_experience_shape iadp_controller_experience_shape(const iadp_controller *controller);
void iadp_controller_experience_name(const iadp_controller *controller, size_t column, char *name,
                                     size_t capacity);
/* Copies the entries in use, packed, and returns how many there are. */
size_t iadp_controller_experience(const iadp_controller *controller, double *entries);

/* Saving knowledge takes a count of numbers that stays so during a run; 0 if there is none. */
size_t iadp_controller_knowledge_count(const iadp_controller *controller);
void iadp_controller_save(const iadp_controller *controller, double *values);

/* The policy as it stands, frozen: its command and value at `x`. False if the controller is not a
 * function of the state alone (pid, and the baselines that need a model's terms). */
bool iadp_controller_evaluate(const iadp_controller *controller, const double *x, double *u,
                              double *value);

/* Writes that policy as C99, `void iadp_policy(const double *x, double *u)`, in the manner of
 * snprintf: returns the length that it needs, or 0 where evaluate gives false. */
size_t iadp_controller_policy_source(const iadp_controller *controller, char *text,
                                     size_t capacity);

#endif
