#include "http/routes.h"

#define API "/api/v1"

const route routes[] = {
    {"POST", API "/estop", post_estop, 0, NULL},
    {"GET", API "/estop", get_estop, 0, NULL},
    {"DELETE", API "/estop", delete_estop, 0, NULL},
    {"GET", API "/health", get_health, ROUTE_OPEN, NULL},
    {"GET", API "/status", get_status, 0, NULL},
    {"GET", API "/metrics", get_metrics, 0, NULL},
    {"GET", API "/backup", get_backup, ROUTE_SLOW | ROUTE_BULK, NULL},
    {"GET", API "/controllers", get_controllers, 0, NULL},
    {"GET", API "/openapi.json", get_openapi, 0, NULL},
    {"GET", API "/plant-protocol.schema.json", get_protocol_schema, 0, NULL},

    {"GET", API "/plants", get_plants, ROUTE_SLOW, NULL},
    {"POST", API "/plants", post_plant, ROUTE_SLOW | ROUTE_JSON, NULL},
    {"GET", API "/plants/{name}", get_plant, ROUTE_SLOW, NULL},
    {"DELETE", API "/plants/{name}", delete_plant, 0, NULL},

    {"GET", API "/runs", get_runs, 0, "limit offset q state plant controller sweep sort order"},
    {"POST", API "/runs", post_run, ROUTE_JSON, NULL},
    {"POST", API "/runs/preview", post_run_preview, ROUTE_SLOW | ROUTE_JSON, NULL},
    {"GET", API "/runs/{id}", get_run, 0, "wait"},
    {"PATCH", API "/runs/{id}", patch_run, ROUTE_JSON, NULL},
    {"DELETE", API "/runs/{id}", delete_run, ROUTE_SLOW, NULL},
    {"POST", API "/runs/{id}/stop", post_run_stop, 0, NULL},
    {"POST", API "/runs/{id}/setpoint", post_run_setpoint, ROUTE_JSON, NULL},
    {"POST", API "/runs/{id}/learning", post_run_learning, ROUTE_JSON, NULL},
    {"POST", API "/runs/{id}/replay", post_run_replay, ROUTE_SLOW | ROUTE_BULK, NULL},
    {"POST", API "/logs", post_log, ROUTE_FILE | ROUTE_SLOW | ROUTE_BULK,
     "run name Q R setpoint input_min input_max controller plant plant_options states inputs "
     "units wrap time time_unit time_resets period attempt input_timing encoding delimiter "
     "decimal bad_rows"},
    {"GET", API "/runs/{id}/events", get_run_events, 0, NULL},
    {"GET", API "/runs/{id}/samples", get_run_samples, 0, "points from to"},
    {"GET", API "/runs/{id}/weights", get_run_weights, 0, "points from to"},
    {"GET", API "/runs/{id}/learning", get_run_learning, 0, "points from to"},
    {"GET", API "/runs/{id}/experience", get_run_experience, 0, "points from to"},
    {"GET", API "/runs/{id}/samples.csv", get_run_samples_csv, ROUTE_SLOW | ROUTE_BULK, "from to"},
    {"GET", API "/runs/{id}/stream", get_run_stream, ROUTE_SLOW, "from"},
    {"GET", API "/runs/{id}/policy", get_run_policy_map, 0, "x y size x_min x_max y_min y_max"},
    {"GET", API "/runs/{id}/policy.c", get_run_policy_source, 0, NULL},

    {"GET", API "/sweeps", get_sweeps, 0, "limit offset"},
    {"POST", API "/sweeps", post_sweep, ROUTE_SLOW | ROUTE_JSON, NULL},
    {"GET", API "/sweeps/{id}", get_sweep, 0, "wait"},
    {"DELETE", API "/sweeps/{id}", delete_sweep, ROUTE_SLOW, NULL},
    {"POST", API "/sweeps/{id}/cancel", post_sweep_cancel, 0, NULL},
    {"GET", API "/sweeps/{id}/summary", get_sweep_summary, 0, NULL},
    {"GET", API "/sweeps/{id}/summary.csv", get_sweep_summary_csv, 0, NULL},

    {"GET", "/metrics", get_metrics, 0, NULL}, /* where Prometheus looks by default */
    {"GET", "/{name}", get_dashboard, ROUTE_OPEN, NULL},
    {0}};
