/* The scanner agrees with the tree, and whatever either end accepts is fit to act on. */
#include "fuzz.h"
#include "message.h"

#include <math.h>
#include <string.h>

static void require_same(const cJSON *list, const double *values, size_t count) {
    require((size_t)cJSON_GetArraySize(list) == count);
    for (size_t i = 0; i < count; i++) {
        require(isfinite(values[i]) && cJSON_GetArrayItem(list, (int)i)->valuedouble == values[i]);
    }
}

static void try_sample(iadp_message *message, const cJSON *tree) {
    iadp_error error;
    if (!iadp_message_check_sample(message, 2, 1, &error)) {
        return;
    }
    const iadp_sample *sample = &message->reading.sample;
    require(isfinite(sample->t));
    if (tree != NULL) {
        require_same(iadp_json_member(tree, "x"), sample->x, 2);
        require_same(iadp_json_member(tree, "u"), sample->u, 1);
    }
    char text[IADP_ENCODED_CAPACITY];
    iadp_message again;
    size_t length = iadp_encode_sample(text, "\"a\"", &message->reading, 2, 1);
    require(iadp_message_parse(text, length, &again, &error));
    require(iadp_message_check_sample(&again, 2, 1, &error));
    require(again.reading.seq == message->reading.seq && again.reading.sample.t == sample->t);
}

static void try_description(const cJSON *tree) {
    iadp_error error;
    iadp_description description;
    if (!iadp_description_from_json(tree, &description, &error)) {
        return;
    }
    const iadp_plant *plant = &description.plant;
    require(plant->n >= 1 && plant->n <= IADP_MAX_STATES && plant->period > 0);
    require(plant->m >= 1 && plant->m <= IADP_MAX_INPUTS);
    for (size_t j = 0; j < plant->m; j++) {
        require(isfinite(plant->u_min[j]) && isfinite(plant->u_max[j]));
        require(plant->u_min[j] <= plant->u_safe[j] && plant->u_safe[j] <= plant->u_max[j]);
    }
    cJSON *again = iadp_description_to_json(&description);
    require(iadp_description_from_json(again, &description, &error));
    cJSON_Delete(again);
}

static void try_start(const cJSON *tree) {
    static const iadp_description plant = {.plant.period = 0.01, .realtime = true};
    iadp_error error;
    iadp_start start;
    if (iadp_start_from_json(tree, &plant, &start, &error)) {
        require(start.clock == IADP_REALTIME && start.period > 0 && start.watchdog > start.period);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    iadp_error error;
    iadp_message message;
    cJSON *tree = iadp_json_parse((const char *)data, size, &error);
    if (iadp_message_parse((const char *)data, size, &message, &error)) {
        char text[24];
        iadp_span_decode(&message.text, text, sizeof text);
        require(strlen(text) < sizeof text && strlen(message.run) < sizeof message.run);
        try_sample(&message, tree);
    } else {
        require(tree == NULL);
    }
    if (tree != NULL) {
        try_description(tree);
        try_start(tree);
    }
    cJSON_Delete(tree);
    return 0;
}
