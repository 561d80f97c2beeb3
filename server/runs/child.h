/* Starting and ending the programs that are installed beside this one. */
#ifndef SERVER_RUNS_CHILD_H
#define SERVER_RUNS_CHILD_H

#include "common/failure.h"

#include <sys/types.h>

/* `arguments[0]` is the program's bare name. The child gets a process group of its own, so that
 * Ctrl-C reaches the server alone, which then stops it in good order. Returns 0 on failure. */
pid_t child_start(const char *const *arguments, failure *why);

/* The same, with `input` as its standard input. */
pid_t child_start_with_input(const char *const *arguments, int input, failure *why);

/* Collects the child if it has exited. */
bool child_has_exited(pid_t child);

/* Asks it to end, kills it if it will not, and collects it. */
void child_end(pid_t child);

#endif
