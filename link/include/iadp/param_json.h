/* Reads, writes and describes tables of parameters as JSON. */
#ifndef IADP_PARAM_JSON_H
#define IADP_PARAM_JSON_H

#include "iadp/json.h"
#include "iadp/param.h"

/* Reads the members of `object` (or NULL) that `table` names into `values`, checking type, shape
 * and range. Absent and null members keep their values. A basis sets `dims->terms`; if that
 * changes it, the parameters of that size go back to their defaults first. Unknown members are
 * refused inside groups; at the top, where tables may share an object, the next function does it.
 */
bool iadp_params_read(const iadp_param *table, const cJSON *object, iadp_dims *dims, void *values,
                      iadp_error *error);

/* Fails on a member that none of `tables` names and that is not among `others`. Both lists end
 * with NULL, and `others` may be NULL. */
bool iadp_params_only_known(const iadp_param *const *tables, const char *const *others,
                            const cJSON *object, iadp_error *error);

/* Gives `object` every parameter that it lacks or has as null, in a form that reads back to the
 * same values. Unset values are null. */
void iadp_params_fill(const iadp_param *table, const iadp_dims *dims, const void *values,
                      cJSON *object);

/* Appends an entry for each parameter to the array `list`, for forms:
 * {"name", "kind", "help", "advanced", "default" (null if derived), and where they apply "unit",
 *  "rows", "cols" ("states", "inputs", "terms"), "min", "max", "above", "choices", "members"}. */
void iadp_params_describe(const iadp_param *table, cJSON *list);

/* Adds each parameter's JSON Schema to the object `properties`. */
void iadp_params_schema(const iadp_param *table, cJSON *properties);

#endif
