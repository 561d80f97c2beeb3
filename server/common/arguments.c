#include "common/arguments.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_FILE_BYTES = 1 << 20
};

bool argument_read_file(const char *path, text_buffer *text, iadp_error *error) {
    FILE *file = fopen(path, "re");
    if (file == NULL) {
        return iadp_fail(error, "Cannot read %s: %s.", path, strerror(errno));
    }
    text_free(text);
    char block[4096];
    size_t count = 0;
    do {
        count = fread(block, 1, sizeof block, file);
        text_append(text, block, count);
    } while (count > 0 && text->length <= MAX_FILE_BYTES && !text->failed);
    bool whole = feof(file) && !text->failed;
    fclose(file);
    return whole || iadp_fail(error, "Cannot read %s: it is not a small, plain file.", path);
}

bool argument_read_count(const char *flag, const char *text, long min, long max, long *value,
                         iadp_error *error) {
    char *end = NULL;
    *value = strtol(text, &end, 10);
    return (end != text && *end == '\0' && *value >= min && *value <= max) ||
           iadp_fail(error, "%s takes a whole number from %ld to %ld; not \"%s\".", flag, min, max,
                     text);
}

bool argument_refuse(int code, const char *word, iadp_error *error) {
    return iadp_fail(error, "%s %s. See --help.", word,
                     code == ':' ? "needs a value" : "is not an option");
}
