/* A run request is refused with a message, or gives a plan whose filled spec plans again to itself,
 * and whose two controllers give the same commands, within the limits. */
#include "fuzz.h"
#include "runs/plant_access.h"

#include <string.h>

enum {
    STEPS = 4
};

/* Has no tables, so that from_run is refused. */
static sqlite3 *empty_database(void) {
    static sqlite3 *db;
    require(db != NULL || sqlite3_open(":memory:", &db) == SQLITE_OK);
    return db;
}

static run_plan *plan_of(const char *text, size_t size, failure *why) {
    cJSON *request = iadp_json_parse(text, size, &why->error);
    const char *plant = request != NULL ? spec_plant_name(request, why) : NULL;
    plant_facts facts = {0};
    bool known =
        plant != NULL && plant_model_facts(plant, spec_plant_options(request), &facts, why);
    run_plan *plan = known ? spec_plan(request, &facts, empty_database(), why) : NULL;
    cJSON_Delete(facts.options);
    cJSON_Delete(request);
    require(plan != NULL || why->error.message[0] != '\0');
    return plan;
}

static void take_steps(const run_plan *plan, double commands[STEPS][IADP_MAX_INPUTS]) {
    const iadp_plant *plant = &plan->description.plant;
    owned_controller owned;
    iadp_supervisor supervisor;
    require(plan_create_controller(plan, &owned));
    iadp_supervisor_init(&supervisor, plant, plan->settings.limits.slew);
    iadp_sample sample = {.has_terms = plan->config.type->needs_terms};
    bool healthy = true;
    for (size_t k = 0; k < STEPS && healthy; k++) {
        sample.t = (double)k * plant->period;
        for (size_t i = 0; i < plant->n; i++) {
            sample.x[i] = plan->config.objective.setpoint[i] + 0.01 * (double)((k + i) % 3);
        }
        iadp_controller_act(owned.controller, &sample, commands[k]);
        healthy = iadp_supervisor_limit(&supervisor, commands[k]) &&
                  iadp_controller_learn(owned.controller, &sample);
        for (size_t j = 0; j < plant->m; j++) {
            require(commands[k][j] >= plant->u_min[j] && commands[k][j] <= plant->u_max[j]);
            sample.u[j] = commands[k][j];
        }
    }
    plan_destroy_controller(&owned);
}

static void check_same_commands(const run_plan *plan, const run_plan *again) {
    double commands[2][STEPS][IADP_MAX_INPUTS] = {0};
    take_steps(plan, commands[0]);
    take_steps(again, commands[1]);
    for (size_t k = 0; k < STEPS; k++) {
        for (size_t j = 0; j < IADP_MAX_INPUTS; j++) {
            require(commands[0][k][j] == commands[1][k][j]);
        }
    }
}

/* Members may be in any order. cJSON's own comparison lets numbers differ a little. */
static bool is_same(const cJSON *a, const cJSON *b) {
    if (b == NULL || a->type != b->type || cJSON_GetArraySize(a) != cJSON_GetArraySize(b)) {
        return false;
    }
    bool same = (!cJSON_IsNumber(a) || a->valuedouble == b->valuedouble) &&
                (!cJSON_IsString(a) || strcmp(a->valuestring, b->valuestring) == 0);
    for (const cJSON *x = a->child, *y = b->child; same && x != NULL; x = x->next, y = y->next) {
        same = is_same(x, cJSON_IsObject(a) ? iadp_json_member(b, x->string) : y);
    }
    return same;
}

/* As it is stored, where a limit that is infinite is null. */
static cJSON *stored_spec(const run_plan *plan, char **text) {
    iadp_error error;
    *text = iadp_json_print(plan->spec);
    cJSON *spec = iadp_json_parse(*text, strlen(*text), &error);
    require(spec != NULL);
    return spec;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    failure why = {0};
    run_plan *plan = plan_of((const char *)data, size, &why);
    if (plan == NULL) {
        return 0;
    }
    char *texts[2] = {0};
    cJSON *filled = stored_spec(plan, &texts[0]);
    run_plan *again = plan_of(texts[0], strlen(texts[0]), &why);
    cJSON *refilled = again != NULL ? stored_spec(again, &texts[1]) : NULL;
    if (!is_same(filled, refilled)) {
        fprintf(stderr, "%.*s\nwas filled as\n%s\nand then gave\n%s\n", (int)size,
                (const char *)data, texts[0], again != NULL ? texts[1] : why.error.message);
    }
    require(again != NULL && is_same(filled, refilled));
    check_same_commands(plan, again);
    cJSON_Delete(refilled);
    cJSON_Delete(filled);
    free(texts[1]);
    free(texts[0]);
    plan_destroy(again);
    plan_destroy(plan);
    return 0;
}
