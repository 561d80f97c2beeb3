#include "description.h"

#include "dynamics.h"

#include <stdio.h>
#include <string.h>

static void set_label(iadp_label *label, const char *name, const char *unit) {
    snprintf(label->name, sizeof label->name, "%s", name);
    snprintf(label->unit, sizeof label->unit, "%s", unit);
}

static void describe_signals(const sim_model *model, const sim_options *options,
                             iadp_description *description) {
    iadp_plant *plant = &description->plant;
    for (size_t i = 0; i < model->n; i++) {
        const sim_state *state = &model->states[i];
        set_label(&description->states[i], state->name, state->unit);
        plant->x_min[i] = options->state_min[i];
        plant->x_max[i] = options->state_max[i];
        plant->wrap[i] = options->wrap_angles && state->quantity == SIM_ANGLE;
    }
    for (size_t j = 0; j < model->m; j++) {
        set_label(&description->inputs[j], model->inputs[j].name, model->inputs[j].unit);
        plant->u_min[j] = sim_options_input_min(options, j);
        plant->u_max[j] = options->input_limit[j];
        plant->u_safe[j] = fmin(fmax(0, plant->u_min[j]), plant->u_max[j]);
    }
}

void sim_describe(const sim_model *model, const sim_options *options, iadp_description *description,
                  double *g_bar) {
    *description = (iadp_description){
        .plant = {.n = model->n, .m = model->m, .period = model->period},
        .lockstep = true,
        .realtime = true,
        .resets = true,
        .duration = model->duration,
    };
    snprintf(description->name, sizeof description->name, "%s", model->name);
    snprintf(description->summary, sizeof description->summary, "%s", model->summary);
    describe_signals(model, options, description);

    iadp_model *known = &description->model;
    known->offers_terms = model->terms != NULL;
    known->has_linearisation = sim_linearise(model, &options->regime.physics, known->A, known->B);
    memcpy(g_bar, model->g_bar != NULL ? model->g_bar : known->B,
           model->n * model->m * sizeof *g_bar);
    for (size_t k = 0; k < model->n * model->m; k++) {
        known->B[k] *= options->regime.gain[k % model->m];
    }
}
