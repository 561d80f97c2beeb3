/* The `controller` member of a run request. Errors name their field from the request's top. */
#ifndef SERVER_RUNS_CONTROLLER_SPEC_H
#define SERVER_RUNS_CONTROLLER_SPEC_H

#include "loop/plan.h"
#include "store/sql.h"

/* The type that `controller` names, once its members are known to be that type's; or NULL. */
const iadp_controller_type *controller_spec_type(const cJSON *controller, iadp_error *error);

/* Loads into the plan the knowledge of the run that `from_run` names, if any. */
bool controller_spec_inherit(run_plan *plan, sqlite3 *db, failure *why);

/* Makes the plan's config from its spec, and fills the spec's gaps. `g_bar` is the default for a
 * controller that takes one, or NULL. */
bool controller_spec_read(run_plan *plan, const double *g_bar, iadp_error *error);

#endif
