/* Command-line options, as `--name VALUE` or `--name=VALUE`. */
#ifndef IADP_LINK_ARGUMENTS_H
#define IADP_LINK_ARGUMENTS_H

#include "iadp/error.h"

/* These return how many arguments they took: 0 if argv[index] is not `name`, or -1 with `error`. */
int iadp_text_option(int argc, char **argv, int index, const char *name, const char **value,
                     iadp_error *error);
int iadp_integer_option(int argc, char **argv, int index, const char *name, int least, int most,
                        int *value, iadp_error *error);
int iadp_seconds_option(int argc, char **argv, int index, const char *name, double *value,
                        iadp_error *error);

/* Prints the answer to --help or --version, and says whether either was there. */
bool iadp_answer_help(int argc, char **argv, const char *program, const char *usage,
                      const char *more_usage);

#endif
