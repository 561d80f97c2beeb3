#include "common/arguments.h"

#include <errno.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_FILE_BYTES = 1 << 20,
    MAX_OPTIONS = 30,
    FIRST_CODE = 256 /* of a table's options, beyond every letter */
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

static void list_options(const argument_option *options, struct option *list) {
    *list++ = (struct option){"help", no_argument, NULL, 'h'};
    *list++ = (struct option){"version", no_argument, NULL, 'v'};
    for (int i = 0; i < MAX_OPTIONS && options[i].name != NULL; i++) {
        int value = options[i].flag != NULL ? no_argument : required_argument;
        *list++ = (struct option){options[i].name + strlen("--"), value, NULL, FIRST_CODE + i};
    }
    *list = (struct option){0};
}

static bool take_option(const command_line *line, int code, const char *word, iadp_error *error) {
    if (code < FIRST_CODE) {
        return iadp_fail(error, "%s %s. See --help.", word,
                         code == ':' ? "needs a value" : "is not an option");
    }
    const argument_option *option = &line->options[code - FIRST_CODE];
    if (option->flag != NULL) {
        *option->flag = true;
    } else if (option->text != NULL) {
        *option->text = optarg;
    } else if (option->file != NULL) {
        return argument_read_file(optarg, option->file, error);
    } else if (option->count != NULL) {
        return argument_read_count(option->name, optarg, option->min, option->max, option->count,
                                   error);
    } else {
        return option->take(line->context, optarg, error);
    }
    return true;
}

static arguments_result answer(const command_line *line, int code) {
    if (code == 'v') {
        printf("%s %s\n", line->program, IADP_VERSION);
    }
    for (const char *const *part = line->usage; code == 'h' && *part != NULL; part++) {
        fputs(*part, stdout);
    }
    return ARGUMENTS_ANSWERED;
}

arguments_result arguments_read(const command_line *line, int argc, char **argv,
                                iadp_error *error) {
    struct option list[MAX_OPTIONS + 3];
    list_options(line->options, list);
    bool has_operands = line->first_operand != NULL;
    while (has_operands || optind < argc) {
        int taken = line->realtime != NULL
                        ? iadp_realtime_option(argc, argv, optind, line->realtime, error)
                        : 0;
        if (taken < 0) {
            return ARGUMENTS_REFUSED;
        }
        if (taken > 0) {
            optind += taken;
            continue;
        }
        const char *next = argv[optind];
        int code = getopt_long(argc, argv, has_operands ? ":h" : "+:h", list, NULL);
        if (code == -1 && has_operands) {
            *line->first_operand = optind;
            break;
        }
        if (code == 'h' || code == 'v') {
            return answer(line, code);
        }
        /* getopt_long skips over operands, so the word is then known only afterwards. */
        if (!take_option(line, code, has_operands ? argv[optind - 1] : next, error)) {
            return ARGUMENTS_REFUSED;
        }
    }
    return ARGUMENTS_READ;
}
