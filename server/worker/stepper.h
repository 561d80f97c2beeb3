/* iadp-worker as the child of a server or of another iadp-worker: it carries out the stored runs
 * that the parent orders, and sends back their records. Its standard input is the socket. */
#ifndef SERVER_WORKER_STEPPER_H
#define SERVER_WORKER_STEPPER_H

#include "common/failure.h"

/* Returns when the parent has no more runs. */
bool stepper_serve(const char *parent_version, const char *database, failure *why);

#endif
