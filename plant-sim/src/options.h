/* A simulated plant's options: those of its model, and the imperfections that every model takes. */
#ifndef IADP_SIM_OPTIONS_H
#define IADP_SIM_OPTIONS_H

#include "model.h"

enum {
    SIM_MAX_DELAY = 1000 /* periods */
};

/* The part of a plant that may change during a run. */
typedef struct {
    double gain[IADP_MAX_INPUTS];
    double load[IADP_MAX_INPUTS];
    sim_physics physics;
} sim_regime;

typedef struct {
    double time;
    sim_regime regime; /* only what changes is set */
} sim_change;

typedef struct {
    sim_regime regime;
    sim_change change;

    double start[IADP_MAX_STATES];
    double state_min[IADP_MAX_STATES], state_max[IADP_MAX_STATES];
    double input_limit[IADP_MAX_INPUTS], input_min[IADP_MAX_INPUTS];

    double noise[IADP_MAX_STATES], bias[IADP_MAX_STATES], resolution[IADP_MAX_STATES];
    bool encoders, differenced_velocities, wrap_angles, send_dx;
    int64_t encoder_counts;
    double drop_probability;

    int64_t delay, hidden_delay;
    double lag[IADP_MAX_INPUTS], dead_zone[IADP_MAX_INPUTS];

    double square_load[IADP_MAX_INPUTS], square_period;
    double random_load[IADP_MAX_INPUTS], random_load_time;
} sim_options;

/* Reads and checks `json` (or NULL). It sizes `model` first, if the options decide its size. */
bool sim_options_read(sim_model *model, const cJSON *json, sim_options *options, iadp_error *error);

cJSON *sim_options_to_json(const sim_model *model, const sim_options *options);
cJSON *sim_options_describe(const sim_model *model);

/* Replaces the defaults in a list of descriptions with the members of `defaults`. */
void sim_options_show_defaults(cJSON *list, const cJSON *defaults);

/* The regime from the time of the change on. */
void sim_options_changed_regime(const sim_model *model, const sim_options *options,
                                sim_regime *regime);

/* The lower limit of input j. */
double sim_options_input_min(const sim_options *options, size_t j);

/* The tables, within sim_options and sim_change. */
extern const iadp_param sim_common_params[];
extern const iadp_param sim_change_params[];

#endif
