/* Logging from a thread that has more urgent work. */
#ifndef IADP_LOG_H
#define IADP_LOG_H

#include <stdio.h>

/* Prints a line of up to a few kB to stdout or stderr, and flushes it. While the reader has stalled
 * (a full pipe, or a terminal after Ctrl-S), lines are left out, and a later one says how many. */
void iadp_log(FILE *stream, const char *format, ...) __attribute__((format(printf, 2, 3)));

#endif
