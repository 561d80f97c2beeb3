/* Reading a command line from a table of its options. */
#ifndef SERVER_COMMON_ARGUMENTS_H
#define SERVER_COMMON_ARGUMENTS_H

#include "common/text.h"
#include "iadp/realtime.h"

/* Replaces `text` with the contents of a file of up to 1 MiB. */
bool argument_read_file(const char *path, text_buffer *text, iadp_error *error);

bool argument_read_count(const char *flag, const char *text, long min, long max, long *value,
                         iadp_error *error);

/* One of the members after `name` says where the option's value goes. */
typedef struct {
    const char *name; /* with its dashes */
    bool *flag;
    const char **text;
    text_buffer *file;
    long *count, min, max;
    bool (*take)(void *context, char *value, iadp_error *error);
} argument_option;

typedef struct {
    const char *program;
    const char *usage[4];           /* printed one after another, up to a NULL */
    const argument_option *options; /* up to one without a name */
    void *context;                  /* for `take` */
    iadp_realtime *realtime;        /* where those options go, if the program has them */
    int *first_operand; /* if the program takes operands: they are moved to here in argv */
} command_line;

typedef enum {
    ARGUMENTS_READ,
    ARGUMENTS_ANSWERED, /* --help or --version */
    ARGUMENTS_REFUSED
} arguments_result;

arguments_result arguments_read(const command_line *line, int argc, char **argv, iadp_error *error);

#endif
