#include "sweeps/draft.h"

#include "iadp/sim.h"
#include "store/run_table.h"
#include "sweeps/checksum.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A transaction's worth of runs, so that the store's writer is never kept long. */
enum {
    BATCH_RUNS = 64,
    BATCH_KNOWLEDGE_BYTES = 1 << 20
};

static const char *text_member(const cJSON *object, const char *name) {
    return cJSON_GetStringValue(iadp_json_member(object, name));
}

static bool find_model(const cJSON *request, plant_address *address, failure *why) {
    const char *name = spec_plant_name(request, why);
    for (size_t i = 0; name != NULL && iadp_sim_model_name(i) != NULL; i++) {
        if (strcmp(iadp_sim_model_name(i), name) == 0) {
            snprintf(address->name, sizeof address->name, "%s", name);
            return true;
        }
    }
    return name != NULL &&
           iadp_fail_field(&why->error, "plant",
                           "must be a built-in model, as iadp-plant-sim --list gives them; not "
                           "\"%s\". An external plant needs a server.",
                           name);
}

static bool find_plant(sweep_draft *draft, const cJSON *request, failure *why) {
    plant_address address = {0};
    if (!(draft->manager != NULL ? manager_find_plant(draft->manager, request, &address, why)
                                 : find_model(request, &address, why))) {
        return false;
    }
    if (draft->address.name[0] == '\0') {
        draft->address = address;
    }
    return strcmp(address.endpoint, draft->address.endpoint) == 0 ||
           iadp_fail_field(&why->error, "plant",
                           "may vary only among built-in models. Give each external plant a sweep "
                           "of its own.");
}

static bool ask_plant(sweep_draft *draft, const cJSON *request, failure *why) {
    const cJSON *options = spec_plant_options(request);
    cJSON_Delete(draft->facts.options);
    draft->facts = (plant_facts){0};
    if (plant_is_builtin(&draft->address)) {
        return plant_model_facts(text_member(request, "plant"), options, &draft->facts, why);
    }
    return (draft->connection.link != NULL ||
            plant_connect(&draft->connection, &draft->address, why)) &&
           plant_describe(&draft->connection, &draft->address, options, DESCRIBE_TIMEOUT,
                          &draft->facts.description, NULL, why);
}

/* Neighbouring combinations mostly share their plant and its options. */
static bool learn_facts(sweep_draft *draft, const cJSON *request, failure *why) {
    text_buffer key = {0};
    text_add(&key, text_member(request, "plant"));
    if (spec_plant_options(request) != NULL) {
        text_add_json(&key, spec_plant_options(request));
    }
    if (key.failed) {
        text_free(&key);
        return fail_out_of_memory(why);
    }
    bool known = draft->facts_key.data != NULL && strcmp(key.data, draft->facts_key.data) == 0;
    text_free(&draft->facts_key);
    draft->facts_key = key;
    return known || ask_plant(draft, request, why);
}

static bool check_source(const sweep_draft *draft, const cJSON *request, failure *why) {
    const cJSON *from = iadp_json_member(iadp_json_member(request, "controller"), "from_run");
    return draft->source != NULL || from == NULL || cJSON_IsNull(from) ||
           iadp_fail_field(&why->error, "controller.from_run",
                           "needs the database that holds that run. Name it with --source.");
}

static bool check_fits_a_sweep(const sweep_draft *draft, const run_plan *plan, failure *why) {
    if (plan->settings.duration == 0) {
        return iadp_fail_field(&why->error, "duration",
                               "must be above 0 here, so that the run ends.");
    }
    return plan->settings.clock == IADP_LOCKSTEP || !plant_is_builtin(&draft->address) ||
           iadp_fail_field(&why->error, "clock",
                           "must be \"lockstep\": a worker steps a built-in model as fast as it "
                           "can. To sweep in real time, serve the model with iadp-plant-sim and "
                           "register it as a plant.");
}

static void name_the_combination(const sweep_draft *draft, size_t combination, iadp_error *error) {
    text_buffer label = {0};
    grid_label(&draft->grid, combination, &label);
    if (label.data != NULL) {
        iadp_error named;
        iadp_fail(&named, "With %.*s: %s", (int)grid_fitting_length(label.data, 160), label.data,
                  error->message);
        memcpy(error->message, named.message, sizeof named.message);
    }
    text_free(&label);
}

static run_plan *plan_combination(sweep_draft *draft, size_t combination, failure *why) {
    cJSON *request = grid_request(&draft->grid, draft->run, combination, why);
    run_plan *plan = request != NULL && find_plant(draft, request, why) &&
                             learn_facts(draft, request, why) && check_source(draft, request, why)
                         ? spec_plan(request, &draft->facts, draft->source, why)
                         : NULL;
    cJSON_Delete(request);
    if (plan != NULL && check_fits_a_sweep(draft, plan, why)) {
        return plan;
    }
    plan_destroy(plan);
    name_the_combination(draft, combination, &why->error);
    return NULL;
}

static void copy_name(char name[DRAFT_NAME_CAPACITY], const char *text) {
    snprintf(name, DRAFT_NAME_CAPACITY, "%.*s",
             (int)grid_fitting_length(text, DRAFT_NAME_CAPACITY - 1), text);
}

static bool read_request(sweep_draft *draft, const cJSON *request, failure *why) {
    static const char *const known[] = {"name", "run", "vary", NULL};
    const cJSON *name = iadp_json_member(request, "name");
    draft->run = iadp_json_member(request, "run");
    draft->vary = iadp_json_member(request, "vary");
    return iadp_json_only_members(request, known, &why->error) &&
           (name == NULL || cJSON_IsNull(name) || spec_check_name(name, why)) &&
           (cJSON_IsObject(draft->run) ||
            iadp_fail_field(&why->error, "run", "is required, as an object: a run request.")) &&
           grid_read(&draft->grid, draft->vary, why);
}

/* The name that was given, or else the first run's own; or the fields that make the runs differ. */
static void choose_name(sweep_draft *draft, const cJSON *request, const run_plan *first) {
    const char *given = text_member(request, "name");
    given = given != NULL ? given : text_member(draft->run, "name");
    text_buffer name = {0};
    if (given != NULL || draft->grid.axis_count == 0) {
        text_add(&name, given != NULL ? given : text_member(first->spec, "name"));
    }
    for (size_t i = 0; given == NULL && i < draft->grid.axis_count; i++) {
        text_format(&name, "%s%s", i > 0 ? ", " : "Sweep over ", draft->grid.axes[i].path);
    }
    copy_name(draft->name, name.data != NULL ? name.data : "");
    text_free(&name);
}

static bool start_fingerprint(sweep_draft *draft, const cJSON *request, failure *why) {
    text_buffer text = {0};
    text_add_json(&text, request);
    bool printed = !text.failed;
    draft->fingerprint = checksum_add(0, text.data, text.length);
    text_free(&text);
    return printed || fail_out_of_memory(why);
}

bool draft_check(sweep_draft *draft, const cJSON *request, failure *why) {
    if (!read_request(draft, request, why) || !start_fingerprint(draft, request, why)) {
        return false;
    }
    for (size_t i = 0; i < draft->grid.total; i++) {
        run_plan *plan = plan_combination(draft, i, why);
        if (plan == NULL) {
            return false;
        }
        if (i == 0) {
            choose_name(draft, request, plan);
        }
        /* The same from_run means something else in another source. */
        draft->fingerprint = checksum_add(draft->fingerprint, plan->inherited,
                                          plan->inherited_count * sizeof(double));
        plan_destroy(plan);
    }
    return true;
}

void draft_free(sweep_draft *draft) {
    plant_disconnect(&draft->connection);
    cJSON_Delete(draft->facts.options);
    text_free(&draft->facts_key);
}

static size_t step_of(const sweep_draft *draft) {
    return draft->shards > 0 ? draft->shards : 1;
}

size_t draft_run_count(const sweep_draft *draft) {
    return (draft->grid.total + step_of(draft) - 1 - draft->shard) / step_of(draft);
}

/* Puts the values into the name, so that the runs can be told apart in a list. */
static void label_run(const sweep_draft *draft, size_t combination, cJSON *spec) {
    if (draft->grid.axis_count == 0 || iadp_json_member(draft->vary, "name") != NULL) {
        return;
    }
    text_buffer text = {0};
    text_format(&text, "%s (", text_member(spec, "name"));
    grid_label(&draft->grid, combination, &text);
    text_add(&text, ")");
    if (!text.failed) {
        char name[DRAFT_NAME_CAPACITY];
        copy_name(name, text.data);
        cJSON_ReplaceItemInObjectCaseSensitive(spec, "name", cJSON_CreateString(name));
    }
    text_free(&text);
}

typedef struct {
    size_t count;
    /* Only what is stored, since a whole plan is large. */
    cJSON *specs[BATCH_RUNS], *descriptions[BATCH_RUNS];
    double *inherited[BATCH_RUNS];
    new_run rows[BATCH_RUNS];
} run_batch;

static bool fill_batch(run_batch *batch, sweep_draft *draft, int64_t sweep, size_t first,
                       failure *why) {
    size_t knowledge = 0;
    while (first + batch->count < draft_run_count(draft) && batch->count < BATCH_RUNS &&
           knowledge < BATCH_KNOWLEDGE_BYTES) {
        size_t combination = draft->shard + (first + batch->count) * step_of(draft);
        run_plan *plan = plan_combination(draft, combination, why);
        if (plan == NULL) {
            return false;
        }
        label_run(draft, combination, plan->spec);
        knowledge += plan->inherited_count * sizeof(double);
        size_t i = batch->count++;
        batch->specs[i] = plan->spec;
        batch->inherited[i] = plan->inherited;
        batch->descriptions[i] = iadp_description_to_json(&plan->description);
        batch->rows[i] = (new_run){.state = "queued",
                                   .origin = "plant",
                                   .spec = plan->spec,
                                   .description = batch->descriptions[i],
                                   .inherited = plan_inherited(plan),
                                   .sweep = sweep,
                                   .combination = (int64_t)combination};
        plan->spec = NULL;
        plan->inherited = NULL;
        plan_destroy(plan);
    }
    return true;
}

static bool insert_batch(sqlite3 *db, void *context, failure *why) {
    run_batch *batch = context;
    bool ok = true;
    for (size_t i = 0; ok && i < batch->count; i++) {
        ok = run_table_insert(db, &batch->rows[i], why);
    }
    return ok;
}

bool draft_store_runs(sweep_draft *draft, run_store *store, int64_t sweep, int64_t *ids,
                      failure *why) {
    bool ok = true;
    for (size_t done = 0; ok && done < draft_run_count(draft);) {
        run_batch batch = {0};
        ok = fill_batch(&batch, draft, sweep, done, why) && store_check_space(store, why) &&
             store_write(store, insert_batch, &batch, why);
        for (size_t i = 0; i < batch.count; i++) {
            ids[done++] = batch.rows[i].id;
            cJSON_Delete(batch.descriptions[i]);
            cJSON_Delete(batch.specs[i]);
            free(batch.inherited[i]);
        }
    }
    return ok;
}
