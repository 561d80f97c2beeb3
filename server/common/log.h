/* The server's log, on standard error. The control loop never calls it, since it may wait a moment.
 */
#ifndef SERVER_COMMON_LOG_H
#define SERVER_COMMON_LOG_H

/* Writes one line with the time. Control characters become spaces, as the text may be a plant's. */
void log_line(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
