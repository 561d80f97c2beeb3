/* The stored form of what iadp-plus learned. Version 2 is, in order:
 *
 *   2, the version
 *   what it was designed for: the period, Q (n x n), R (m), beta (m), the setpoint (n)
 *   the model: A (n x n), B (n x m), the load (n), then in seconds the delays after and before a
 *     command shows in the samples and the loop's settling time, and each state's variance (n)
 *   the policy: K (m x n), P (n x n), the trim (m)
 *   with at most 4 states, the curvature: 1 if it is used, the reach (n), the weights of the
 *     monomials of degrees 3 and 4, g_bar (n x m), and a slope (n x m) for each monomial of degrees
 *     1 and 2
 *   the seconds of the later delay that are a lag; with at most 4 states, the reach below (n)
 *
 * Version 1 lacks the last line, and its curvature is never used. */
#include "numbers.h"
#include "plus.h"

enum {
    VERSION = 2,
    FIELDS = 23,
    FIELDS_OF_VERSION_1 = 21
};

/* A stored model is designed for again over this many of its settling times. */
static const double FORESIGHT = 1000;

typedef struct {
    double version, period, curved, lag;
    iadp_objective objective;
    plus_law law;
} record;

typedef struct {
    double *values;
    size_t count;
} field;

/* The fields of `r` in their stored order. */
typedef struct {
    size_t count;
    field fields[FIELDS];
} layout;

static layout layout_of(record *r, size_t n, size_t m) {
    plus_law *law = &r->law;
    size_t curved = n <= PLUS_MAX_CURVED_STATES;
    size_t cubic = curved * n * (n + 1) * (n + 2) / 6;
    size_t higher = cubic + cubic * (n + 3) / 4;
    return (layout){r->version == 1 ? FIELDS_OF_VERSION_1 : FIELDS,
                    {{&r->version, 1},
                     {&r->period, 1},
                     {r->objective.Q, n * n},
                     {r->objective.R, m},
                     {r->objective.beta, m},
                     {r->objective.setpoint, n},
                     {law->model.A, n * n},
                     {law->model.B, n * m},
                     {law->model.load, n},
                     {&law->hidden_delay, 1},
                     {&law->shown_delay, 1},
                     {&law->settling, 1},
                     {law->spread, n},
                     {law->K, m * n},
                     {law->P, n * n},
                     {law->trim, m},
                     {&r->curved, curved},
                     {law->curvature.reach, curved * n},
                     {law->curvature.weights, higher},
                     {law->curvature.g_bar, curved * n * m},
                     {law->curvature.g_slopes, curved * n * (n + 3) / 2 * n * m},
                     {&r->lag, 1},
                     {law->curvature.reach_below, curved * n}}};
}

static size_t stored_count(const iadp_plant *plant, double version) {
    record r = {.version = version};
    layout parts = layout_of(&r, plant->n, plant->m);
    size_t count = 0;
    for (const field *f = parts.fields; f < parts.fields + parts.count; f++) {
        count += f->count;
    }
    return count;
}

static void read_record(const iadp_plant *plant, const double *values, record *r) {
    *r = (record){.version = values[0]};
    layout parts = layout_of(r, plant->n, plant->m);
    for (const field *f = parts.fields; f < parts.fields + parts.count; f++) {
        values = iadp_unpack(values, f->values, f->count);
    }
}

size_t iadp_plus_knowledge_count(const iadp_controller *controller) {
    return stored_count(&controller->config->plant, VERSION);
}

void iadp_plus_save(const iadp_controller *controller, double *own) {
    const plus_controller *self = (const plus_controller *)controller;
    const iadp_config *config = controller->config;
    record r = {.version = VERSION,
                .period = config->plant.period,
                .curved = self->law.curvature.used,
                .lag = fmin(self->law.model.timing.lag * self->shape.step, self->law.hidden_delay),
                .objective = config->objective,
                .law = self->law};
    memcpy(r.objective.setpoint, controller->setpoint, sizeof r.objective.setpoint);
    layout parts = layout_of(&r, config->plant.n, config->plant.m);
    for (const field *f = parts.fields; f < parts.fields + parts.count; f++) {
        own = iadp_pack(own, f->values, f->count);
    }
}

bool iadp_plus_inherit(iadp_config *config, iadp_knowledge own, iadp_error *error) {
    static const double LONGEST_TIME = 1e30;
    double version = own.values[0];
    if ((version != 1 && version != VERSION) ||
        own.count != stored_count(&config->plant, version)) {
        return iadp_fail_unreadable_knowledge(error);
    }
    record r;
    read_record(&config->plant, own.values, &r);
    const plus_law *law = &r.law;
    bool sound = r.period > 0 && law->settling > 0 && r.lag >= 0 && law->hidden_delay >= r.lag &&
                 law->shown_delay >= 0 &&
                 law->settling + law->hidden_delay + law->shown_delay < LONGEST_TIME;
    return sound || iadp_fail_unreadable_knowledge(error);
}

static bool same(size_t count, const double *a, const double *b) {
    bool equal = true;
    for (size_t k = 0; k < count; k++) {
        equal &= a[k] == b[k];
    }
    return equal;
}

static void redesign(plus_controller *self) {
    const iadp_config *config = self->base.config;
    plus_law *law = &self->law;
    plus_design *design = &self->study.design;
    design->delay = (law->hidden_delay + law->shown_delay) / config->plant.period;
    design->limit = ilogb(fmax(FORESIGHT * law->settling / config->plant.period, FORESIGHT));
    memcpy(design->spread, law->spread, sizeof design->spread);
    iadp_plus_design_begin(design, config, &law->model);
    while (!design->done) {
        iadp_plus_design_advance(design);
    }
    if (design->found) {
        memcpy(law->K, design->K, sizeof law->K);
        memcpy(law->P, design->P, sizeof law->P);
    }
}

void iadp_plus_restore(plus_controller *self, iadp_knowledge own) {
    const iadp_config *config = self->base.config;
    const iadp_objective *objective = &config->objective;
    size_t n = self->shape.n;
    size_t m = self->shape.m;
    record r;
    read_record(&config->plant, own.values, &r);
    bool same_cost =
        same(n * n, r.objective.Q, objective->Q) && same(m, r.objective.R, objective->R);
    self->law = r.law;
    self->law.curvature.used =
        r.curved == 1 && same_cost && same(m, r.objective.beta, objective->beta);
    plus_timing timing = {(r.law.hidden_delay - r.lag) / self->shape.step,
                          r.lag / self->shape.step};
    iadp_plus_model_set_timing(&self->law.model, timing);
    iadp_plus_load_begin(&self->load, &self->shape, self->law.trim);
    if (!same_cost || r.period != config->plant.period) {
        redesign(self);
        iadp_plus_retrim(self);
    }
    iadp_plus_law_refresh(&self->law, config);
    if (!same(n, r.objective.setpoint, objective->setpoint)) {
        iadp_plus_setpoint_changed(&self->base, r.objective.setpoint);
    }
}
