/* The table of routes, and their handlers. A handler returns NULL with the request's `why` filled.
 */
#ifndef SERVER_HTTP_ROUTES_H
#define SERVER_HTTP_ROUTES_H

#include "http/reply.h"

typedef http_reply *route_handler(http_request *request);

enum {
    ROUTE_OPEN = 1, /* needs no token */
    ROUTE_SLOW = 2, /* may take long, so it needs a permit */
    ROUTE_BULK = 4, /* works hard for long, so it gives way to control loops */
    ROUTE_JSON = 8, /* takes a body of up to 1 MiB; without this or the next, a body is ignored */
    ROUTE_FILE = 16 /* takes a body of up to 32 MiB */
};

typedef struct route {
    const char *method;
    const char *path; /* a segment {id} is a whole number, and {name} is any text */
    route_handler *handler;
    unsigned flags;
    const char *query; /* the parameters that it takes, with a space between; or NULL */
} route;

extern const route routes[]; /* ends with a NULL method */

route_handler get_dashboard, get_openapi, get_protocol_schema;
route_handler get_health, get_status, get_estop, post_estop, delete_estop;
route_handler get_controllers, get_metrics, get_backup;
route_handler get_plants, post_plant, get_plant, delete_plant;
route_handler get_runs, post_run, post_run_preview, get_run, patch_run, delete_run;
route_handler post_run_stop, post_run_setpoint, post_run_learning, get_run_events;
route_handler post_log, post_run_replay;
route_handler get_run_samples, get_run_weights, get_run_learning, get_run_experience;
route_handler get_run_samples_csv, get_run_stream, get_run_policy_map, get_run_policy_source;
route_handler get_sweeps, post_sweep, get_sweep, post_sweep_cancel, delete_sweep;
route_handler get_sweep_summary, get_sweep_summary_csv;

#endif
