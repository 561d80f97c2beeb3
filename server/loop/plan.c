#include "loop/plan.h"

#include <stdlib.h>

void plan_destroy(run_plan *plan) {
    if (plan != NULL) {
        cJSON_Delete(plan->spec);
        free(plan->inherited);
        free(plan);
    }
}

iadp_knowledge plan_inherited(const run_plan *plan) {
    return (iadp_knowledge){plan->inherited, plan->inherited_count};
}

bool plan_create_controller(const run_plan *plan, owned_controller *owned) {
    *owned = (owned_controller){.memory = calloc(1, iadp_controller_size(&plan->config))};
    if (owned->memory != NULL) {
        owned->controller =
            iadp_controller_init(owned->memory, &plan->config, plan_inherited(plan));
    }
    return owned->controller != NULL;
}

void plan_destroy_controller(owned_controller *owned) {
    free(owned->memory);
    *owned = (owned_controller){0};
}
