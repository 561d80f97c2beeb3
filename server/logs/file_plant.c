#include "logs/file_plant.h"

#include "iadp/param_json.h"
#include "iadp/supervisor.h"
#include "logs/units.h"
#include "logs/utf8.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* A time with no unit is not believed to be in seconds if its step is this far from the period. */
static const double UNLIKELY_STEP = 100;
/* How far a logged input may be beyond its limits, as a share of their range, without a note. */
static const double OVERSHOOT = 0.01;

static const char *unit_of(const log_request *request, const csv_facts *file, size_t signal) {
    bool is_given = signal < request->units.count && request->units.texts[signal][0] != '\0';
    return is_given ? request->units.texts[signal] : file->labels[signal].unit;
}

static bool read_input_limits(const log_request *request, const csv_facts *file, iadp_plant *plant,
                              iadp_error *error) {
    iadp_dims dims = {.states = plant->n, .inputs = plant->m};
    iadp_limits limits;
    iadp_params_reset(iadp_limits_params, &dims, &limits);
    if (!iadp_params_read(iadp_limits_params, request->json, &dims, &limits, error)) {
        return false;
    }
    for (size_t j = 0; j < plant->m; j++) {
        double low = plant->u_min[j] = limits.input_min[j];
        double high = plant->u_max[j] = limits.input_max[j];
        if (!isfinite(low) || !isfinite(high)) {
            return iadp_fail_field(error, isfinite(low) ? "input_max" : "input_min",
                                   "is needed: the policy must know both of the actuator's limits. "
                                   "Give input_min and input_max, or a plant that has them. In the "
                                   "log, \"%s\" runs from %g to %g.",
                                   file->labels[plant->n + j].name, file->u_least[j],
                                   file->u_most[j]);
        }
        if (low >= high) {
            return iadp_fail_field(error, "input_min", "must be below input_max.");
        }
        plant->u_safe[j] = fmin(fmax(0, low), high);
    }
    return true;
}

static bool mark_wrapping(const char *name, iadp_description *description, iadp_error *error) {
    for (size_t i = 0; i < description->plant.n; i++) {
        const iadp_label *state = &description->states[i];
        if (utf8_is_alike(state->name, name)) {
            description->plant.wrap[i] = true;
            return state->unit[0] == '\0' || units_divisor(state->unit, "rad") == 1 ||
                   iadp_fail_field(error, "wrap", "is for angles in rad, and \"%s\" is in %s.",
                                   state->name, state->unit);
        }
    }
    return iadp_fail_field(error, "wrap", "names \"%s\", which is not one of the states.", name);
}

bool file_plant_describe(const log_request *request, const csv_facts *file,
                         iadp_description *description, iadp_error *error) {
    *description = (iadp_description){
        .name = "log", .plant = {.n = file->n, .m = file->m, .period = file->period}};
    for (size_t k = 0; k < file->n + file->m; k++) {
        iadp_label *label =
            k < file->n ? &description->states[k] : &description->inputs[k - file->n];
        *label = file->labels[k];
        snprintf(label->unit, sizeof label->unit, "%s", unit_of(request, file, k));
    }
    for (size_t i = 0; i < file->n; i++) {
        description->plant.x_min[i] = -INFINITY;
        description->plant.x_max[i] = INFINITY;
    }
    for (size_t i = 0; i < request->wrap.count; i++) {
        if (!mark_wrapping(request->wrap.texts[i], description, error)) {
            return false;
        }
    }
    return read_input_limits(request, file, &description->plant, error);
}

static bool convert(const char *unit, const csv_facts *file, size_t signal,
                    const iadp_label *wanted, double *divisor, log_notes *notes,
                    iadp_error *error) {
    const char *column = file->labels[signal].name;
    *divisor = unit[0] != '\0' && wanted->unit[0] != '\0' ? units_divisor(unit, wanted->unit) : 1;
    if (isnan(*divisor)) {
        return iadp_fail_field(error, "units",
                               "are needed: the header has \"%s\" in \"%s\", which cannot be "
                               "converted to the plant's %s. List the units that the columns are "
                               "really in, the states first.%s",
                               column, unit, wanted->unit, file->hint);
    }
    if (*divisor != 1) {
        iadp_fail(notes_add(notes), "\"%s\" was converted from %s to %s.", column, unit,
                  wanted->unit);
    }
    return true;
}

static void note_overshoot(const csv_facts *file, const iadp_plant *plant, const double *divisors,
                           log_notes *notes) {
    for (size_t j = 0; j < plant->m; j++) {
        double least = file->u_least[j] / divisors[plant->n + j];
        double most = file->u_most[j] / divisors[plant->n + j];
        double slack = OVERSHOOT * (plant->u_max[j] - plant->u_min[j]);
        if (least < plant->u_min[j] - slack || most > plant->u_max[j] + slack) {
            iadp_fail(notes_add(notes),
                      "\"%s\" runs from %g to %g, beyond its limits of %g to %g. Check its unit, "
                      "and that it is the input as applied, after any saturation.",
                      file->labels[plant->n + j].name, least, most, plant->u_min[j],
                      plant->u_max[j]);
        }
    }
}

bool file_plant_fit(const log_request *request, const csv_facts *file,
                    const iadp_description *description, double *divisors, log_notes *notes,
                    iadp_error *error) {
    const iadp_plant *plant = &description->plant;
    if (request->units.count > 0 && request->units.count != plant->n + plant->m) {
        return iadp_fail_field(error, "units",
                               "must list %zu: one for each state, then each input.",
                               plant->n + plant->m);
    }
    if (file->assumes_seconds && fabs(log(file->period / plant->period)) > log(UNLIKELY_STEP)) {
        return iadp_fail_field(error, "time_unit",
                               "is needed: the file names no unit, and its rows are %g apart, "
                               "where the plant's period is %g s.",
                               file->period, plant->period);
    }
    for (size_t k = 0; k < plant->n + plant->m; k++) {
        const iadp_label *wanted =
            k < plant->n ? &description->states[k] : &description->inputs[k - plant->n];
        if (!convert(unit_of(request, file, k), file, k, wanted, &divisors[k], notes, error)) {
            return false;
        }
    }
    note_overshoot(file, plant, divisors, notes);
    return true;
}
