/* What a type of controller implements. To add one, define its iadp_controller_type in a file of
 * its own, declare it here, and list it in controller_types.c. */
#ifndef IADP_CONTROLLER_OPS_H
#define IADP_CONTROLLER_OPS_H

#include "iadp/controller.h"
#include "policy.h"

/* The first member of every controller's own struct. It is filled in before `init` is called. */
struct iadp_controller {
    const iadp_config *config;
    const struct iadp_controller_ops *ops;
    double setpoint[IADP_MAX_STATES]; /* n; config->objective has only the first one */
    bool learning;
};

/* Marks stored knowledge as a type's own. These numbers are in databases: never change one. */
typedef enum {
    IADP_KNOWLEDGE_NONE = 0,
    IADP_KNOWLEDGE_IADP = 1,
    IADP_KNOWLEDGE_ZSADP = 2,
    IADP_KNOWLEDGE_TADP = 3,
    IADP_KNOWLEDGE_PLUS = 4
} iadp_knowledge_tag;

/* Only `size` and `act` are required. Each does what its namesake in iadp/controller.h says. */
struct iadp_controller_ops {
    /* Defaults that a table cannot give, set after the table's own. */
    void (*defaults)(iadp_config *config);
    /* The size of IADP_DIM_TERMS. */
    size_t (*terms)(const iadp_config *config);
    /* Called once the objective is complete and every setting is within its range. */
    bool (*complete)(iadp_config *config, const iadp_model *model, iadp_error *error);

    size_t (*size)(const iadp_config *config); /* of the whole, with the iadp_controller */
    void (*init)(iadp_controller *controller, iadp_knowledge own);
    void (*act)(iadp_controller *controller, const iadp_sample *sample, double *u);
    bool (*learn)(iadp_controller *controller, const iadp_sample *sample);
    void (*restart)(iadp_controller *controller);
    /* Called after the field has changed, and only if it has. */
    void (*setpoint_changed)(iadp_controller *controller, const double *previous);
    void (*learning_changed)(iadp_controller *controller);
    bool (*observe)(iadp_controller *controller, const iadp_sample *sample);
    bool (*conclude)(iadp_controller *controller, iadp_error *error);

    /* These two start from zeros, with the phase "fixed". Without `estimates`, those of the policy
     * are given. */
    void (*report)(const iadp_controller *controller, iadp_report *report);
    void (*estimates)(const iadp_controller *controller, iadp_estimates *estimates);
    const iadp_basis *(*basis)(const iadp_controller *controller);
    void (*weights)(const iadp_controller *controller, double *weights);
    iadp_experience_shape (*experience_shape)(const iadp_controller *controller);
    void (*experience_name)(const iadp_controller *controller, size_t column, char *name,
                            size_t capacity);
    size_t (*experience)(const iadp_controller *controller, double *entries);

    /* Describes the policy as it stands. It starts from zeros, with plant and setpoint set. */
    void (*policy)(const iadp_controller *controller, iadp_policy *policy);

    /* A type stores and sees only its own part of the knowledge, which should begin with the
     * version of its layout. What comes before has been checked: the type, the plant's size, and
     * that every number is finite. The earlier objective has been inherited too. */
    iadp_knowledge_tag tag;
    bool (*inherit)(iadp_config *config, iadp_knowledge own, iadp_error *error);
    size_t (*knowledge_count)(const iadp_controller *controller);
    void (*save)(const iadp_controller *controller, double *own);
};

/* The type's own part of knowledge that is empty or was inherited. */
iadp_knowledge iadp_knowledge_own(const iadp_plant *plant, iadp_knowledge knowledge);

/* The error for a type's own part that cannot be read. Returns false. */
bool iadp_fail_unreadable_knowledge(iadp_error *error);

extern const iadp_controller_type iadp_none_type;
extern const iadp_controller_type iadp_iadp_type;
extern const iadp_controller_type iadp_plus_type;
extern const iadp_controller_type iadp_zsadp_type;
extern const iadp_controller_type iadp_tadp_type;
extern const iadp_controller_type iadp_lqr_type;
extern const iadp_controller_type iadp_pid_type;

#endif
