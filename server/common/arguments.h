/* Reading the values of command-line options. */
#ifndef SERVER_COMMON_ARGUMENTS_H
#define SERVER_COMMON_ARGUMENTS_H

#include "common/text.h"

/* Replaces `text` with the contents of a file of up to 1 MiB. */
bool argument_read_file(const char *path, text_buffer *text, iadp_error *error);

bool argument_read_count(const char *flag, const char *text, long min, long max, long *value,
                         iadp_error *error);

/* Explains the `code` that getopt_long gave for a `word` that it could not take. */
bool argument_refuse(int code, const char *word, iadp_error *error);

#endif
