#include "driver.h"

#include "iadp/log.h"
#include "options.h"

static void add_missing(cJSON *options, const cJSON *defaults) {
    const cJSON *fallback = NULL;
    cJSON_ArrayForEach(fallback, defaults) {
        cJSON *own = iadp_json_member(options, fallback->string);
        if (own == NULL || cJSON_IsNull(own)) {
            cJSON_DeleteItemFromObjectCaseSensitive(options, fallback->string);
            cJSON_AddItemToObject(options, fallback->string, cJSON_Duplicate(fallback, true));
        } else if (cJSON_IsObject(own) && cJSON_IsObject(fallback)) {
            add_missing(own, fallback);
        }
    }
}

static iadp_sim *create(const sim_service *service, const cJSON *options, iadp_error *error) {
    cJSON *merged = options != NULL ? cJSON_Duplicate(options, true) : cJSON_CreateObject();
    add_missing(merged, service->defaults);
    iadp_sim *sim = sim_create(service->model, merged, error);
    cJSON_Delete(merged);
    return sim;
}

bool sim_service_open(sim_service *service, const char *trace_path, iadp_error *error) {
    service->sim = create(service, NULL, error);
    if (service->sim == NULL) {
        return false;
    }
    cJSON *filled = iadp_sim_options(service->sim);
    service->described_options = iadp_sim_describe_options(service->sim);
    sim_options_show_defaults(service->described_options, filled);
    cJSON_Delete(filled);
    return sim_trace_open(&service->trace, trace_path, error);
}

void sim_service_close(sim_service *service) {
    sim_trace_close(&service->trace);
    cJSON_Delete(service->described_options);
    iadp_sim_destroy(service->sim);
}

static bool on_describe(void *user, const cJSON *options, iadp_description *description,
                        cJSON *extra, iadp_error *error) {
    const sim_service *service = user;
    iadp_sim *sim = create(service, options, error);
    if (sim == NULL) {
        return false;
    }
    *description = *iadp_sim_description(sim);
    cJSON_AddItemToObject(extra, "options", cJSON_Duplicate(service->described_options, true));
    iadp_sim_destroy(sim);
    return true;
}

static bool on_start(void *user, const iadp_start *start, iadp_error *error) {
    sim_service *service = user;
    iadp_sim *sim = create(service, start->options, error);
    if (sim == NULL || !iadp_sim_start(sim, start, error)) {
        iadp_sim_destroy(sim);
        return false;
    }
    iadp_sim_destroy(service->sim);
    service->sim = sim;
    return true;
}

static iadp_read_result on_read(void *user, iadp_reading *reading, iadp_error *error) {
    (void)error;
    const sim_service *service = user;
    return iadp_sim_read(service->sim, reading) ? IADP_READ_OK : IADP_READ_DROPPED;
}

static void on_arrival(void *user, double fraction) {
    ((sim_service *)user)->arrival = fraction;
}

static bool on_write(void *user, const double *u, iadp_error *error) {
    (void)error;
    sim_service *service = user;
    iadp_sim_write_at(service->sim, u, service->arrival);
    service->arrival = 0;
    sim_trace_write(&service->trace, &iadp_sim_description(service->sim)->plant, u);
    return true;
}

static bool on_advance(void *user, iadp_error *error) {
    return iadp_sim_advance(((sim_service *)user)->sim, error);
}

static void on_notice(void *user, iadp_device_event event, const char *text) {
    static const char *const names[] = {[IADP_DEVICE_READY] = "ready",
                                        [IADP_DEVICE_STARTED] = "start",
                                        [IADP_DEVICE_STOPPED] = "stop",
                                        [IADP_DEVICE_FAULTED] = "fault",
                                        [IADP_DEVICE_WARNING] = "warning"};
    sim_service *service = user;
    sim_trace_event(&service->trace, names[event], text);
    if (event == IADP_DEVICE_WARNING) {
        iadp_log(stderr, "iadp-plant-sim: %s", text);
    } else if (!service->quiet) {
        iadp_log(stdout, "%s%s%s", names[event], text[0] != '\0' ? ": " : "", text);
    }
}

iadp_driver sim_service_driver(sim_service *service) {
    return (iadp_driver){.user = service,
                         .describe = on_describe,
                         .start = on_start,
                         .read = on_read,
                         .arrival = on_arrival,
                         .write = on_write,
                         .advance = on_advance,
                         .notice = on_notice};
}
