/* Turns a run request into a plan: checks every field, and fills in every default. */
#ifndef SERVER_RUNS_SPEC_H
#define SERVER_RUNS_SPEC_H

#include "common/failure.h"
#include "loop/plan.h"
#include "store/sql.h"

/* The settings at the top level of a request, beside name, plant, plant_options and controller. */
extern const iadp_param spec_params[];

/* What is known of the plant that a request names, given its plant_options. */
typedef struct {
    iadp_description description;
    bool has_g_bar; /* a built-in model suggests one */
    double g_bar[IADP_MAX_STATES * IADP_MAX_INPUTS];
    cJSON *options; /* with the defaults filled in, where they are known; or NULL */
} plant_facts;

/* Checks what can be checked without the plant, and gives its name; NULL on failure. */
const char *spec_plant_name(const cJSON *request, failure *why);

/* The request's plant_options, or NULL if it has none. */
const cJSON *spec_plant_options(const cJSON *request);

bool spec_check_name(const cJSON *name, failure *why);

/* For a request that has passed spec_plant_name. `db` is a reader, for controller.from_run. */
run_plan *spec_plan(const cJSON *request, const plant_facts *facts, sqlite3 *db, failure *why);

/* Makes a stored run's plan again, as it was when the run began. */
run_plan *spec_plan_of_run(sqlite3 *db, int64_t run, failure *why);

#endif
