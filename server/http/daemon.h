/* libmicrohttpd, with a thread for each connection, so that no request waits behind another. */
#ifndef SERVER_HTTP_DAEMON_H
#define SERVER_HTTP_DAEMON_H

#include "http/access.h"
#include "http/app.h"

typedef struct http_daemon http_daemon;

typedef struct {
    int socket; /* listening; the daemon takes it over */
    access_rules rules;
    const char *tls_certificate, *tls_key; /* PEM text, or both NULL */
} daemon_options;

http_daemon *daemon_start(server_app *app, const daemon_options *options, failure *why);

/* Set the app's `closing` first, so that waits and streams end. */
void daemon_stop(http_daemon *self);

#endif
