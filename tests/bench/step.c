/* Times the paper's law alone: iadp-bench-step STATES reads settings and samples, as JSON, from
 * standard input, and prints the least mean time of a step in ns and the final weights.
 *
 *   {"controller": {settings}, "period": s, "samples": [[t, x..., u, dx...], ...]} */
#include "iadp/controller.h"
#include "iadp/param_json.h"
#include "iadp/protocol.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    REPEATS = 15,
    MAX_SAMPLES = 20000,
    ROW_CAPACITY = 2 + 2 * IADP_MAX_STATES
};

static iadp_config config;
static double rows[MAX_SAMPLES * ROW_CAPACITY];

static bool configure(const cJSON *input, size_t n, iadp_error *error) {
    iadp_plant plant = {.n = n, .m = 1, .u_min = {-2}, .u_max = {2}};
    plant.period = cJSON_GetNumberValue(iadp_json_member(input, "period"));
    for (size_t i = 0; i < n; i++) {
        plant.x_min[i] = -INFINITY;
        plant.x_max[i] = INFINITY;
    }
    iadp_config_init(&config, iadp_controller_type_named("iadp"), &plant, 1);
    iadp_dims dims = iadp_config_dims(&config);
    return iadp_params_read(config.type->params, iadp_json_member(input, "controller"), &dims,
                            &config, error) &&
           iadp_config_complete(&config, NULL, error);
}

static size_t read_rows(const cJSON *input, size_t width) {
    size_t count = 0;
    const cJSON *row = NULL;
    const cJSON *samples = iadp_json_member(input, "samples");
    cJSON_ArrayForEach(row, samples) {
        for (size_t i = 0; i < width && count < MAX_SAMPLES; i++) {
            rows[count * width + i] = cJSON_GetNumberValue(cJSON_GetArrayItem(row, (int)i));
        }
        count += count < MAX_SAMPLES;
    }
    return count;
}

static double time_pass(size_t count, double *weights) {
    size_t n = config.plant.n;
    void *memory = calloc(1, iadp_controller_size(&config));
    iadp_controller *controller = iadp_controller_init(memory, &config, (iadp_knowledge){0});
    iadp_sample sample = {.has_dx = true};
    double began = iadp_now();
    for (const double *row = rows; row < rows + count * (2 + 2 * n); row += 2 + 2 * n) {
        double u[IADP_MAX_INPUTS];
        sample.t = row[0];
        sample.u[0] = row[1 + n];
        for (size_t i = 0; i < n; i++) {
            sample.x[i] = row[1 + i];
            sample.dx[i] = row[2 + n + i];
        }
        iadp_controller_act(controller, &sample, u);
        iadp_controller_learn(controller, &sample);
    }
    double seconds = iadp_now() - began;
    iadp_controller_weights(controller, weights);
    free(memory);
    return seconds / (double)count;
}

int main(int argc, char **argv) {
    char *text = NULL;
    size_t capacity = 0;
    size_t n = argc == 2 ? strtoul(argv[1], NULL, 10) : 0;
    bool usable = n >= 1 && n <= IADP_MAX_STATES && getline(&text, &capacity, stdin) > 0;
    cJSON *input = usable ? cJSON_Parse(text) : NULL;
    free(text);
    iadp_error error = {.message = "Usage: iadp-bench-step STATES < JSON"};
    if (input == NULL || !configure(input, n, &error)) {
        fprintf(stderr, "%s\n", error.message);
        return 2;
    }
    size_t count = read_rows(input, 2 + 2 * n);
    double weights[IADP_MAX_TERMS];
    double best = INFINITY;
    for (int i = 0; i < REPEATS; i++) {
        best = fmin(best, time_pass(count, weights));
    }
    printf("%.2f", best * 1e9);
    for (size_t k = 0; k < iadp_config_dims(&config).terms; k++) {
        printf(" %.17g", weights[k]);
    }
    puts("");
    cJSON_Delete(input);
    return 0;
}
