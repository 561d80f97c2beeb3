#include "rig.h"

#include "iadp/param_json.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void *allocate(size_t size) {
    void *memory = calloc(1, size);
    if (memory == NULL) {
        abort();
    }
    return memory;
}

static cJSON *parse(const char *text) {
    if (text == NULL) {
        return cJSON_CreateObject();
    }
    char *quoted = allocate(strlen(text) + 1);
    for (size_t k = 0; text[k] != '\0'; k++) {
        quoted[k] = (char)(text[k] == '\'' ? '"' : text[k]);
    }
    cJSON *json = cJSON_Parse(quoted);
    free(quoted);
    if (json == NULL) {
        fprintf(stderr, "not JSON: %s\n", text);
        abort();
    }
    return json;
}

static double unit(const double *units, size_t index) {
    return units != NULL ? units[index] : 1;
}

static void convert_plant(rig *self) {
    iadp_plant *plant = &self->plant;
    *plant = iadp_sim_description(self->sim)->plant;
    plant->period = self->spec.period > 0 ? self->spec.period : plant->period;
    for (size_t i = 0; i < plant->n; i++) {
        plant->x_min[i] *= unit(self->spec.state_units, i);
        plant->x_max[i] *= unit(self->spec.state_units, i);
    }
    for (size_t j = 0; j < plant->m; j++) {
        plant->u_min[j] *= unit(self->spec.input_units, j);
        plant->u_max[j] *= unit(self->spec.input_units, j);
        plant->u_safe[j] *= unit(self->spec.input_units, j);
    }
}

static void convert_objective(const rig *self, iadp_objective *objective) {
    const rig_spec *spec = &self->spec;
    size_t n = self->plant.n;
    for (size_t i = 0; i < n; i++) {
        objective->setpoint[i] *= unit(spec->state_units, i);
        for (size_t k = 0; k < n; k++) {
            objective->Q[i * n + k] /= unit(spec->state_units, i) * unit(spec->state_units, k);
        }
    }
    for (size_t j = 0; j < self->plant.m; j++) {
        objective->R[j] /= unit(spec->input_units, j) * unit(spec->input_units, j);
    }
}

static bool configure(rig *self, iadp_knowledge knowledge, iadp_error *error) {
    const rig_spec *spec = &self->spec;
    iadp_config *config = self->config;
    iadp_plant shown = self->plant;
    for (size_t i = 0; spec->no_limits && i < shown.n; i++) {
        shown.x_min[i] = -INFINITY;
        shown.x_max[i] = INFINITY;
    }
    const char *type = spec->type != NULL ? spec->type : "iadp-plus";
    iadp_config_init(config, iadp_controller_type_named(type), &shown, spec->seed);
    if (spec->from != NULL && !iadp_config_inherit(config, knowledge, error)) {
        return false;
    }
    cJSON *settings = parse(spec->settings);
    iadp_dims dims = iadp_config_dims(config);
    bool read = iadp_params_read(iadp_common_params, settings, &dims, config, error) &&
                iadp_params_read(config->type->params, settings, &dims, config, error);
    cJSON_Delete(settings);
    if (spec->from == NULL) {
        convert_objective(self, &config->objective);
    }
    config->learn &= !spec->frozen;
    return read && iadp_config_complete(config, &iadp_sim_description(self->sim)->model, error);
}

static bool begin_attempt(rig *self, iadp_error *error) {
    double slew[IADP_MAX_INPUTS];
    for (size_t j = 0; j < IADP_MAX_INPUTS; j++) {
        slew[j] = self->spec.slew > 0 ? self->spec.slew : INFINITY;
    }
    iadp_supervisor_init(&self->supervisor, &self->plant, slew);
    self->metrics = (iadp_metrics){0};
    self->began = self->attempts > 0 ? self->sample.t + self->plant.period : 0;
    self->elapsed = -self->plant.period;
    self->steps = 0;
    memcpy(self->command, self->plant.u_safe, sizeof self->command);
    iadp_start start = {.period = self->plant.period,
                        .seed = self->spec.seed + 1000 * (uint64_t)self->attempts++};
    return iadp_sim_start(self->sim, &start, error);
}

rig *rig_try(const rig_spec *spec, iadp_error *error) {
    rig *self = allocate(sizeof *self);
    self->spec = *spec;
    self->config = allocate(sizeof *self->config);
    cJSON *options = parse(spec->options);
    self->sim = iadp_sim_create(spec->model, options, error);
    cJSON_Delete(options);
    iadp_knowledge knowledge = {0};
    double *values = spec->from != NULL ? rig_knowledge(spec->from, &knowledge.count) : NULL;
    knowledge.values = values;
    if (self->sim != NULL) {
        convert_plant(self);
    }
    if (self->sim != NULL && configure(self, knowledge, error) && begin_attempt(self, error)) {
        self->controller = iadp_controller_init(allocate(iadp_controller_size(self->config)),
                                                self->config, knowledge);
    } else {
        rig_close(self);
        self = NULL;
    }
    free(values);
    return self;
}

rig *rig_open(const rig_spec *spec) {
    iadp_error error;
    rig *self = rig_try(spec, &error);
    if (self == NULL) {
        fprintf(stderr, "%s: %s\n", spec->model, error.message);
        abort();
    }
    return self;
}

void rig_close(rig *self) {
    if (self->sim != NULL) {
        iadp_sim_destroy(self->sim);
    }
    free(self->controller);
    free(self->config);
    free(self);
}

static void take_reading(rig *self, const iadp_reading *reading) {
    self->sample = (iadp_sample){.t = self->began + reading->sample.t};
    for (size_t i = 0; i < self->plant.n; i++) {
        double scale = unit(self->spec.state_units, i);
        self->sample.x[i] = scale * reading->sample.x[i];
        self->truth[i] = scale * (reading->has_truth ? reading->truth : reading->sample.x)[i];
    }
    for (size_t j = 0; j < self->plant.m; j++) {
        self->sample.u[j] = self->spec.reports_last
                                ? self->command[j]
                                : unit(self->spec.input_units, j) * reading->sample.u[j];
    }
}

static bool answer(rig *self) {
    if (!iadp_supervisor_admit(&self->supervisor, &self->sample)) {
        return false;
    }
    iadp_metrics_add(&self->metrics, &self->config->objective, &self->plant, self->sample.t,
                     self->truth, self->sample.u);
    iadp_controller_act(self->controller, &self->sample, self->command);
    if (!iadp_supervisor_limit(&self->supervisor, self->command)) {
        return false;
    }
    double u[IADP_MAX_INPUTS];
    for (size_t j = 0; j < self->plant.m; j++) {
        u[j] = self->command[j] / unit(self->spec.input_units, j);
    }
    iadp_sim_write_at(self->sim, u, self->spec.lateness);
    if (!iadp_controller_learn(self->controller, &self->sample)) {
        iadp_supervisor_trip(&self->supervisor, IADP_FAULT_DIVERGED, "the weights overflowed");
        return false;
    }
    return true;
}

bool rig_step(rig *self) {
    iadp_error error;
    if (self->steps > 0 && !iadp_sim_advance(self->sim, &error)) {
        iadp_supervisor_trip(&self->supervisor, IADP_FAULT_PLANT, error.message);
        return false;
    }
    self->elapsed = (double)self->steps++ * self->plant.period;
    iadp_reading reading;
    if (!iadp_sim_read(self->sim, &reading)) {
        return true;
    }
    take_reading(self, &reading);
    return answer(self);
}

bool rig_run(rig *self, double until) {
    bool going = self->supervisor.fault == IADP_FAULT_NONE;
    while (going && self->elapsed < until - self->plant.period / 2) {
        going = rig_step(self);
    }
    return going;
}

bool rig_restart(rig *self) {
    iadp_error error;
    iadp_controller_restart(self->controller);
    return begin_attempt(self, &error);
}

bool rig_attempt(rig *self, double duration, int attempts) {
    while (!rig_run(self, duration)) {
        if (self->attempts >= attempts || self->supervisor.fault != IADP_FAULT_STATE_LIMIT ||
            !rig_restart(self)) {
            return false;
        }
    }
    return true;
}

double rig_cost(const rig_spec *spec, double duration) {
    rig *self = rig_open(spec);
    double cost = rig_run(self, duration) ? self->metrics.cost : INFINITY;
    rig_close(self);
    return cost;
}

iadp_report rig_report(const rig *self) {
    iadp_report report;
    iadp_controller_report(self->controller, &report);
    return report;
}

double *rig_knowledge(const rig *self, size_t *count) {
    *count = iadp_controller_knowledge_count(self->controller);
    double *values = allocate((*count + 1) * sizeof *values);
    iadp_controller_save(self->controller, values);
    return values;
}
