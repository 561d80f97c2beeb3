#include "random_plant.h"

#include "trial.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

double random_uniform(uint64_t *state) {
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    uint64_t mixed = (*state ^ (*state >> 32)) * 0xd6e8feb86659fd93U;
    return ((double)(mixed >> 11) + 0.5) * 0x1p-53;
}

double random_normal(uint64_t *state) {
    double radius = sqrt(-2 * log(random_uniform(state)));
    return radius * cos(2 * M_PI * random_uniform(state));
}

static void append(random_plant *plant, const char *text) {
    size_t used = strlen(plant->options);
    snprintf(plant->options + used, sizeof plant->options - used, "%s", text);
}

static void draw_list(random_plant *plant, size_t count, double deviation, uint64_t *state,
                      double *values) {
    for (size_t k = 0; k < count; k++) {
        char number[40];
        values[k] = deviation * random_normal(state);
        snprintf(number, sizeof number, "%s%.17g", k == 0 ? "[" : ",", values[k]);
        append(plant, number);
    }
    append(plant, "]");
}

static void draw_matrix(random_plant *plant, size_t cols, double deviation, uint64_t *state,
                        double *values) {
    for (size_t i = 0; i < plant->n; i++) {
        append(plant, i == 0 ? "[" : ",");
        draw_list(plant, cols, deviation, state, &values[i * cols]);
    }
    append(plant, "]");
}

static void draw_once(random_plant *plant, const plant_family *family, uint64_t *state) {
    double speed = family->speed > 0 ? family->speed : 1;
    double start[IADP_MAX_STATES];
    plant->options[0] = '\0';
    append(plant, "{'A':");
    draw_matrix(plant, plant->n, speed, state, plant->A);
    append(plant, ",'B':");
    draw_matrix(plant, plant->m, speed, state, plant->B);
    append(plant, ",'start':");
    draw_list(plant, plant->n, 0.1, state, start);
    append(plant, family->extra != NULL ? "," : "");
    append(plant, family->extra != NULL ? family->extra : "");
    append(plant, "}");
}

void random_plant_draw(random_plant *plant, const plant_family *family, uint64_t seed) {
    uint64_t state = seed;
    plant->n = family->n > 0 ? family->n : 2 + (size_t)(7 * random_uniform(&state));
    plant->m = family->m > 0 ? family->m : 1 + (size_t)(3 * random_uniform(&state));
    plant->spec = (rig_spec){
        .model = "linear", .options = plant->options, .seed = seed, .period = family->period};
    rig_spec uncontrolled = plant->spec;
    uncontrolled.type = "none";
    do {
        draw_once(plant, family, &state);
    } while (isinf(trial_lqr_cost(plant->spec, family->duration)) ||
             isfinite(rig_cost(&uncontrolled, 2 * family->duration)));
}
