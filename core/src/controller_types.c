#include "controller_ops.h"

#include <string.h>

static const iadp_controller_type *const TYPES[] = {
    &iadp_none_type, &iadp_iadp_type, &iadp_plus_type, &iadp_zsadp_type,
    &iadp_tadp_type, &iadp_lqr_type,  &iadp_pid_type,
};

const iadp_controller_type *iadp_controller_type_at(size_t index) {
    return index < sizeof TYPES / sizeof TYPES[0] ? TYPES[index] : NULL;
}

const iadp_controller_type *iadp_controller_type_named(const char *name) {
    const iadp_controller_type *type = NULL;
    for (size_t i = 0; (type = iadp_controller_type_at(i)) != NULL; i++) {
        if (strcmp(type->name, name) == 0) {
            break;
        }
    }
    return type;
}
