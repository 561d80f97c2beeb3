#include "rig/program.h"

#include "iadp/log.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

const char iadp_rig_default_bind[] = "tcp://127.0.0.1:5555";

static void set_label(iadp_label *label, const char *name, const char *unit) {
    snprintf(label->name, sizeof label->name, "%s", name);
    snprintf(label->unit, sizeof label->unit, "%s", unit ? unit : "");
}

static bool find_source(const iadp_rig *rig, size_t *index, iadp_error *error) {
    const iadp_rig_state *state = &rig->states[*index];
    if (state->rate_of == NULL) {
        return true;
    }
    for (size_t i = 0; i < IADP_MAX_STATES && rig->states[i].name != NULL; i++) {
        if (rig->states[i].rate_of == NULL && strcmp(rig->states[i].name, state->rate_of) == 0) {
            *index = i;
            return true;
        }
    }
    return iadp_fail(error, "%s is the rate of \"%s\", which is not a measured state", state->name,
                     state->rate_of);
}

bool iadp_rig_describe(const iadp_rig *rig, iadp_description *description, iadp_rates *rates,
                       iadp_error *error) {
    *description = (iadp_description){
        .plant.period = rig->period, .realtime = true, .resets = rig->reset != NULL};
    snprintf(description->name, sizeof description->name, "%s", rig->name ? rig->name : "");
    iadp_plant *plant = &description->plant;
    for (size_t i = 0; i < IADP_MAX_STATES && rig->states[i].name != NULL; plant->n = ++i) {
        const iadp_rig_state *state = &rig->states[i];
        bool limited = state->min != 0 || state->max != 0;
        set_label(&description->states[i], state->name, state->unit);
        plant->x_min[i] = limited ? state->min : -INFINITY;
        plant->x_max[i] = limited ? state->max : INFINITY;
        plant->wrap[i] = state->wrap;
    }
    for (size_t j = 0; j < IADP_MAX_INPUTS && rig->inputs[j].name != NULL; plant->m = ++j) {
        const iadp_rig_input *input = &rig->inputs[j];
        set_label(&description->inputs[j], input->name, input->unit);
        plant->u_min[j] = input->min;
        plant->u_max[j] = input->max;
        plant->u_safe[j] = input->safe;
    }
    *rates = (iadp_rates){.plant = *plant, .filter = rig->rate_filter};
    for (size_t i = 0; i < plant->n; i++) {
        rates->source[i] = i;
        if (!find_source(rig, &rates->source[i], error)) {
            return false;
        }
    }
    return true;
}

bool iadp_rig_refuse_options(const cJSON *options, iadp_error *error) {
    return options == NULL || options->child == NULL ||
           iadp_fail(error, "this plant takes no options; remove \"%s\"", options->child->string);
}

void iadp_rig_log(void *user, iadp_device_event event, const char *text) {
    static const char *const words[] = {"Serving", "Started", "Stopped", "Fault", "Warning"};
    (void)user;
    iadp_log(event == IADP_DEVICE_READY ? stdout : stderr, "%s: %s", words[event], text);
}
