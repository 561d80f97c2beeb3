/* A stored run's controller, with what it had last learned and its last setpoint. */
#ifndef SERVER_RUNS_LEARNED_POLICY_H
#define SERVER_RUNS_LEARNED_POLICY_H

#include "loop/plan.h"
#include "store/sql.h"

typedef struct {
    run_plan *plan;
    owned_controller owned;
} learned_policy;

/* Fails, too, if the controller is not a function of the state alone. Close it either way. */
bool learned_policy_open(learned_policy *policy, sqlite3 *db, int64_t run, failure *why);
void learned_policy_close(learned_policy *policy);

#endif
