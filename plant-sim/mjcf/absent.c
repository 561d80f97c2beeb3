/* What a build without MuJoCo has in place of mjcf.c. */
#include "mjcf.h"

sim_mjcf *sim_mjcf_load(const char *path, iadp_error *error) {
    iadp_fail(error,
              "cannot load %s: this program was built without MuJoCo; install libmujoco-dev and "
              "build it again",
              path);
    return NULL;
}

void sim_mjcf_destroy(sim_mjcf *mjcf) {
    (void)mjcf;
}

const sim_model *sim_mjcf_model(const sim_mjcf *mjcf) {
    (void)mjcf;
    return NULL;
}
