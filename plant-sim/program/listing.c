#include "listing.h"

#include "model.h"

#include <stdio.h>
#include <stdlib.h>

void sim_print_models(void) {
    for (size_t index = 0; iadp_sim_model_name(index) != NULL; index++) {
        iadp_error error;
        const sim_model *model = sim_find_model(iadp_sim_model_name(index), &error);
        printf("%-21s%s\n", model->name, model->summary);
    }
}

static const char *text_of(const cJSON *entry, const char *name) {
    const char *text = cJSON_GetStringValue(iadp_json_member(entry, name));
    return text != NULL ? text : "";
}

static void print_option(const char *group, const cJSON *entry) {
    const char *unit = text_of(entry, "unit");
    char *value = iadp_json_print(iadp_json_member(entry, "default"));
    printf("%s%s%s = %s", group, group[0] != '\0' ? "." : "", text_of(entry, "name"),
           value != NULL ? value : "null");
    free(value);
    if (unit[0] != '\0') {
        printf(" (%s)", unit);
    }
    const cJSON *choices = iadp_json_member(entry, "choices"), *choice = NULL;
    cJSON_ArrayForEach(choice, choices) {
        printf("%s%s", choice == choices->child ? ", of " : " | ", choice->valuestring);
    }
    printf("\n    %s\n", text_of(entry, "help"));
}

void sim_print_options(const cJSON *list) {
    const cJSON *entry = NULL;
    cJSON_ArrayForEach(entry, list) {
        const cJSON *members = iadp_json_member(entry, "members"), *member = NULL;
        if (members == NULL) {
            print_option("", entry);
        }
        cJSON_ArrayForEach(member, members) {
            print_option(text_of(entry, "name"), member);
        }
    }
}
