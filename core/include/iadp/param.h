/* A setting's name, shape, default, range and help, defined once. Validation, the API's
 * description and the dashboard's form are all derived from tables of these. */
#ifndef IADP_PARAM_H
#define IADP_PARAM_H

#include "iadp/error.h"
#include "iadp/plant.h"

#include <stdint.h>

#define IADP_INTEGER_UNSET INT64_MIN

/* Each kind names the C type found at the parameter's offset. */
typedef enum {
    IADP_PARAM_NUMBER,  /* double */
    IADP_PARAM_INTEGER, /* int64_t */
    IADP_PARAM_FLAG,    /* bool */
    IADP_PARAM_CHOICE,  /* int, an index into `choices` */
    IADP_PARAM_VECTOR,  /* double[rows]; a scalar stands for every entry */
    IADP_PARAM_MATRIX,  /* double[rows * cols]; a scalar or a diagonal will do for a square one,
                           and a flat list for a single row or column */
    IADP_PARAM_BASIS, /* iadp_basis; it sets the size IADP_DIM_TERMS for the parameters after it */
    IADP_PARAM_GROUP  /* a struct, described by `members` */
} iadp_param_kind;

typedef enum {
    IADP_DIM_NONE,
    IADP_DIM_STATES,
    IADP_DIM_INPUTS,
    IADP_DIM_TERMS
} iadp_dim;

typedef enum {
    IADP_RANGE_ANY,
    IADP_RANGE_POSITIVE,     /* above 0 */
    IADP_RANGE_NOT_NEGATIVE, /* 0 or more */
    IADP_RANGE_BETWEEN       /* from `min` to `max`, both included */
} iadp_range;

typedef struct iadp_param {
    const char *name; /* NULL ends a table */
    const char *unit; /* or NULL */
    const char *help;
    size_t offset; /* within the struct that the table describes */
    iadp_param_kind kind;
    iadp_dim rows, cols;
    iadp_range range; /* of every entry */
    double min, max;
    /* The default of every entry, or of the diagonal of a square matrix. NAN leaves the value
     * unset (its first entry is NAN, or an integer is IADP_INTEGER_UNSET) for the owner to derive,
     * demand or do without. An infinite default means "no limit", which JSON writes as null. A
     * basis starts empty. */
    double initial;
    const char *const *choices;       /* ends with NULL */
    const struct iadp_param *members; /* of a group */
    bool advanced;                    /* folded away in the form */
    bool compact;                     /* written as a scalar when one says the same */
} iadp_param;

/* The critic's monomials: term k is the product over i of x[i] ^ exponents[k][i]. */
typedef struct {
    size_t count;
    uint8_t exponents[IADP_MAX_TERMS][IADP_MAX_STATES];
} iadp_basis;

typedef struct {
    size_t states, inputs, terms;
} iadp_dims;

/* The size that `dim` stands for; 1 for IADP_DIM_NONE. */
size_t iadp_dim_size(iadp_dim dim, const iadp_dims *dims);

/* Sets one parameter, or all of a table, to its default within `values`. */
void iadp_param_reset(const iadp_param *param, const iadp_dims *dims, void *values);
void iadp_params_reset(const iadp_param *table, const iadp_dims *dims, void *values);

/* Checks every value that is set against its range. */
bool iadp_params_check(const iadp_param *table, const iadp_dims *dims, const void *values,
                       iadp_error *error);

#endif
