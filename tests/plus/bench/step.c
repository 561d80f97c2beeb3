/* Replays a demanding run through iadp-plus, and prints the least mean time of a step in ns.
 * step_instructions.py counts each call of measured_step under callgrind.
 *
 *   iadp-bench-plus-step STATES INPUTS [REPEATS]
 *
 * The plant is a random one, at a period of 1 ms, with noise, delay, lag and dropped samples, whose
 * gain halves in mid-run. With 0 states it is the two-link arm, which has a nonlinear part to
 * learn. */
#include "random_plant.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    STEPS = 12000
};

typedef struct {
    iadp_sample sample;
    int attempt;
} entry;

static entry entries[STEPS];

void measured_step(iadp_controller *controller, const iadp_sample *sample);

__attribute__((noinline)) void measured_step(iadp_controller *controller,
                                             const iadp_sample *sample) {
    double u[IADP_MAX_INPUTS];
    iadp_controller_act(controller, sample, u);
    iadp_controller_learn(controller, sample);
    /* Keeps the last call from becoming a jump, after which callgrind would see no return. */
    __asm__ volatile("");
}

static void record(const rig_spec *spec) {
    rig *learner = rig_open(spec);
    size_t count = 0;
    while (count < STEPS) {
        if (!rig_step(learner)) {
            rig_restart(learner);
        } else if (count == 0 || learner->sample.t > entries[count - 1].sample.t) {
            entries[count++] = (entry){learner->sample, learner->attempts};
        }
    }
    rig_close(learner);
}

static double replay(const rig_spec *spec) {
    rig *fresh = rig_open(spec);
    double began = iadp_now();
    for (size_t k = 0; k < STEPS; k++) {
        if (k > 0 && entries[k].attempt != entries[k - 1].attempt) {
            iadp_controller_restart(fresh->controller);
        }
        measured_step(fresh->controller, &entries[k].sample);
    }
    double seconds = iadp_now() - began;
    rig_close(fresh);
    return seconds / STEPS;
}

int main(int argc, char **argv) {
    static random_plant plant = {.spec = {.model = "two-link-arm", .period = 0.001}};
    plant_family family = {.n = argc > 2 ? strtoul(argv[1], NULL, 10) : 0,
                           .m = argc > 2 ? strtoul(argv[2], NULL, 10) : 0,
                           .period = 0.001,
                           .duration = 6,
                           .extra = "'noise':0.001,'delay':1,'lag':0.01,'drop_probability':0.05,"
                                    "'change':{'time':8,'gain':0.5}"};
    if (family.n > IADP_MAX_STATES || family.m < 1 || family.m > IADP_MAX_INPUTS) {
        fputs("Usage: iadp-bench-plus-step STATES INPUTS [REPEATS]\n", stderr);
        return 2;
    }
    if (family.n > 0) {
        random_plant_draw(&plant, &family, 1);
    }
    record(&plant.spec);
    double best = INFINITY;
    for (long repeats = argc > 3 ? strtol(argv[3], NULL, 10) : 9; repeats > 0; repeats--) {
        best = fmin(best, replay(&plant.spec));
    }
    printf("%.0f\n", best * 1e9);
    return 0;
}
