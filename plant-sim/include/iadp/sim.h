/* A simulated plant with its imperfections, without any socket or clock. iadp-plant-sim serves one
 * over the plant protocol; sweeps and benchmarks step one directly, to the same bits. */
#ifndef IADP_SIM_H
#define IADP_SIM_H

#include "iadp/protocol.h"

typedef struct iadp_sim iadp_sim;

/* The built-in models' names in order, then NULL. */
const char *iadp_sim_model_name(size_t index);

/* `options` is a JSON object or NULL. An error's field is relative to it, such as "noise". */
iadp_sim *iadp_sim_create(const char *model, const cJSON *options, iadp_error *error);
void iadp_sim_destroy(iadp_sim *sim);

const iadp_description *iadp_sim_description(const iadp_sim *sim);

/* The options with every default filled in, which give the same plant again; and their
 * descriptions, as by iadp_params_describe. The caller deletes both. */
cJSON *iadp_sim_options(const iadp_sim *sim);
cJSON *iadp_sim_describe_options(const iadp_sim *sim);

/* A rough, constant input matrix (n x m), which is the default g_bar of iadp on this model. */
void iadp_sim_nominal_g_bar(const iadp_sim *sim, double *g_bar);

/* Goes back to the initial state and the safe inputs, at t = 0. It uses the period, seed and
 * wants_terms of `start`, and fails on a period that it cannot integrate. */
bool iadp_sim_start(iadp_sim *sim, const iadp_start *start, iadp_error *error);

/* Sets the command (m), which holds until the next one. */
void iadp_sim_write(iadp_sim *sim, const double *u);

/* The same for a command that arrives when `fraction` (0 to 1) of the period has passed, as in real
 * time: the previous command acts until then. */
void iadp_sim_write_at(iadp_sim *sim, const double *u, double fraction);

/* Integrates over one period. Fails if the state is no longer finite. */
bool iadp_sim_advance(iadp_sim *sim, iadp_error *error);

/* Gives the present sample, whose seq counts periods; once for each period. Returns false if the
 * sample is dropped, which sample 0 never is: in lockstep, advance again and read the next. */
bool iadp_sim_read(iadp_sim *sim, iadp_reading *reading);

#endif
