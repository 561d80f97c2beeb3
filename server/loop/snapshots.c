#include "loop/snapshots.h"

#include <math.h>
#include <string.h>

static const char *const LEARNING_COLUMNS[] = {"rank", "sigma_min", "richness", "residual"};

enum {
    LEARNING_WIDTH = 5
};

static size_t experience_width(iadp_experience_shape shape) {
    return SERIES_EXPERIENCE_HEADER + shape.capacity * shape.width;
}

size_t snapshots_largest_record(const iadp_controller *controller) {
    size_t experience = experience_width(iadp_controller_experience_shape(controller));
    size_t knowledge = iadp_controller_knowledge_count(controller);
    return (experience > knowledge ? experience : knowledge) * sizeof(double);
}

/* Ten a second of plant time, and more in a short run, so that it still makes a curve. */
static int64_t stride_for(const run_settings *settings) {
    double seconds = settings->duration > 0 ? fmin(0.1, settings->duration / 200) : 0.1;
    return (int64_t)fmax(1, round(seconds / settings->period));
}

static cJSON *term_names(const iadp_basis *basis) {
    cJSON *names = cJSON_CreateArray();
    for (size_t k = 0; k < basis->count; k++) {
        char name[IADP_NAME_CAPACITY];
        iadp_basis_term_name(basis, k, name, sizeof name);
        cJSON_AddItemToArray(names, cJSON_CreateString(name));
    }
    return names;
}

static cJSON *experience_names(const snapshots *history) {
    cJSON *names = cJSON_CreateArray();
    for (size_t i = 0; i < history->shape.width; i++) {
        char name[IADP_NAME_CAPACITY];
        iadp_controller_experience_name(history->controller, i, name, sizeof name);
        cJSON_AddItemToArray(names, cJSON_CreateString(name));
    }
    return names;
}

void snapshots_begin(snapshots *history, outbox *box, const run_plan *plan,
                     const iadp_controller *controller) {
    const iadp_basis *basis = iadp_controller_basis(controller);
    *history = (snapshots){.controller = controller,
                           .terms = basis != NULL ? basis->count : 0,
                           .shape = iadp_controller_experience_shape(controller),
                           .stride = stride_for(&plan->settings)};
    if (basis == NULL) {
        return;
    }
    /* A large buffer is copied less often: on average, about one number a step. */
    int64_t numbers = (int64_t)(history->shape.capacity * history->shape.width);
    history->experience_stride =
        (numbers + history->stride - 1) / history->stride * history->stride;

    outbox_define_series(box, SERIES_WEIGHTS, 1 + history->terms, term_names(basis));
    outbox_define_series(box, SERIES_LEARNING, LEARNING_WIDTH,
                         cJSON_CreateStringArray(LEARNING_COLUMNS, LEARNING_WIDTH - 1));
    if (numbers > 0) {
        outbox_define_series(box, SERIES_EXPERIENCE, experience_width(history->shape),
                             experience_names(history));
    }
}

static void take_experience(const snapshots *history, outbox *box, double t,
                            const iadp_report *report) {
    size_t size = experience_width(history->shape) * sizeof(double);
    double *row = outbox_reserve(box, SERIES_EXPERIENCE, size);
    if (row != NULL) {
        memset(row, 0, size);
        row[0] = t;
        row[1] = (double)report->rank;
        row[2] = report->sigma_min;
        row[3] =
            (double)iadp_controller_experience(history->controller, row + SERIES_EXPERIENCE_HEADER);
        channel_publish(box->channel);
    }
}

static void take(const snapshots *history, outbox *box, double t, bool with_experience) {
    iadp_report report;
    iadp_controller_report(history->controller, &report);

    double *row = outbox_reserve(box, SERIES_WEIGHTS, (1 + history->terms) * sizeof(double));
    if (row != NULL) {
        row[0] = t;
        iadp_controller_weights(history->controller, row + 1);
        channel_publish(box->channel);
    }
    const double progress[LEARNING_WIDTH] = {t, (double)report.rank, report.sigma_min,
                                             report.richness, report.residual};
    row = outbox_reserve(box, SERIES_LEARNING, sizeof progress);
    if (row != NULL) {
        memcpy(row, progress, sizeof progress);
        channel_publish(box->channel);
    }
    if (with_experience && history->experience_stride > 0) {
        take_experience(history, box, t, &report);
    }
}

void snapshots_take_if_due(snapshots *history, outbox *box, int64_t step, double t) {
    if (history->terms == 0 || step < history->next) {
        return;
    }
    bool with_experience = step >= history->next_experience;
    take(history, box, t, with_experience);
    history->next = step + history->stride;
    if (with_experience) {
        history->next_experience = step + history->experience_stride;
    }
}

void snapshots_take_last(snapshots *history, outbox *box, double t) {
    if (history->terms > 0) {
        take(history, box, t, true);
    }
}

void snapshots_save_knowledge(const snapshots *history, outbox *box) {
    size_t count = iadp_controller_knowledge_count(history->controller);
    double *values = count ? outbox_reserve(box, RECORD_KNOWLEDGE, count * sizeof(double)) : NULL;
    if (values != NULL) {
        iadp_controller_save(history->controller, values);
        channel_publish(box->channel);
    }
}
