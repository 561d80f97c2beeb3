/* Whatever parses is also JSON to cJSON, and prints to text that reads back the same. */
#include "fuzz.h"
#include "iadp/json.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    iadp_error error = {0};
    cJSON *value = iadp_json_parse((const char *)data, size, &error);
    if (value == NULL) {
        require(strstr(error.message, "line") != NULL);
        return 0;
    }
    char *text = iadp_json_print(value);
    cJSON *again = iadp_json_parse(text, strlen(text), &error);
    cJSON *independent = cJSON_Parse(text);
    require(again != NULL && independent != NULL);
    char *text_again = iadp_json_print(again);
    char *text_independent = iadp_json_print(independent);
    require(strcmp(text, text_again) == 0 && strcmp(text, text_independent) == 0);
    free(text_independent);
    free(text_again);
    free(text);
    cJSON_Delete(independent);
    cJSON_Delete(again);
    cJSON_Delete(value);
    return 0;
}
